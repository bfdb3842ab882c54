package org.eegflow.dsp.signal;

/** A stretch that is marked, never cut. Times are as for an {@link Event}. */
public record BadSegment(double onset, double duration, String reason) {}
