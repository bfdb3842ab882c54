package org.eegflow.windowing;

import java.util.List;
import org.eegflow.dsp.signal.EpochSet;
import org.eegflow.dsp.signal.Span;
import org.jspecify.annotations.Nullable;

/**
 * Where an epoch lies around its event.
 *
 * @param baseline the samples whose mean is subtracted, or null
 */
record EpochShape(int samples, int samplesBefore, @Nullable Span baseline) {
  EpochSet with(List<EpochSet.Epoch> epochs) {
    return new EpochSet(samples, samplesBefore, baseline, epochs);
  }

  static void subtractBaseline(float[] row, @Nullable Span baseline) {
    if (baseline == null) {
      return;
    }
    double sum = 0;
    for (int i = (int) baseline.start(); i < baseline.end(); i++) {
      sum += row[i];
    }
    double mean = sum / baseline.length();
    for (int i = 0; i < row.length; i++) {
      row[i] = (float) (row[i] - mean);
    }
  }
}
