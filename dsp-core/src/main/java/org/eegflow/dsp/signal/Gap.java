package org.eegflow.dsp.signal;

/**
 * A discontinuity: {@code seconds} are missing after the first {@code sample} samples. A cut of
 * unknown length has 0 seconds.
 */
public record Gap(long sample, double seconds) {}
