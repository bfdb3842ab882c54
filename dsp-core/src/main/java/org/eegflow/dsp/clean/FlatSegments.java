package org.eegflow.dsp.clean;

import java.util.List;
import org.eegflow.dsp.signal.Span;
import org.eegflow.dsp.signal.Spans;

/** Finds the times at which nearly every channel stands still, as when a connection drops. */
public final class FlatSegments {
  private FlatSegments() {}

  /**
   * The runs of samples that differ from the one before by less than a tolerance.
   *
   * @param share more than this share of the channels must be flat at once
   */
  public static List<Span> find(
      float[][] rows, List<Span> stretches, double toleranceMicrovolts, double share) {
    int[] still = new int[rows[0].length];
    for (float[] row : rows) {
      for (int t = 1; t < row.length; t++) {
        if (Math.abs(row[t] - row[t - 1]) < toleranceMicrovolts) {
          still[t]++;
        }
      }
    }
    boolean[] flat = new boolean[still.length];
    for (Span stretch : stretches) {
      for (int t = (int) stretch.start() + 1; t < stretch.end(); t++) {
        flat[t] = still[t] > share * rows.length;
      }
    }
    return Spans.runs(flat, stretches);
  }
}
