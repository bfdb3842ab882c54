package org.eegflow.dsp.signal;

/** A channel found or declared bad. Once {@code interpolated}, it holds a usable estimate. */
public record BadChannel(String label, String reason, boolean interpolated) {}
