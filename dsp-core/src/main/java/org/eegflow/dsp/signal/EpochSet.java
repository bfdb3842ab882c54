package org.eegflow.dsp.signal;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Epochs of one length, as ranges over a continuous signal.
 *
 * @param samples the length of each
 * @param samplesBefore how many of them precede the event
 * @param baseline the samples of an epoch whose mean is subtracted from it, or null
 * @param epochs in the order of the results, which need not be the order in time
 */
public record EpochSet(
    int samples, int samplesBefore, @Nullable Span baseline, List<Epoch> epochs) {

  public EpochSet {
    epochs = List.copyOf(epochs);
  }

  /**
   * One epoch.
   *
   * @param start its first stored sample, counted from 0
   * @param flag what is doubtful about it; empty when nothing is
   */
  public record Epoch(long start, Event event, String flag) {}
}
