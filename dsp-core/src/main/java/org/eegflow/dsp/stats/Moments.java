package org.eegflow.dsp.stats;

import java.util.List;
import org.eegflow.dsp.signal.Span;
import org.eegflow.dsp.signal.Spans;

/** Means and variances of a row over some of its samples. No samples give NaN. */
public final class Moments {
  private Moments() {}

  public static double mean(float[] row, List<Span> spans) {
    double sum = 0;
    for (Span span : spans) {
      for (int t = (int) span.start(), end = (int) span.end(); t < end; t++) {
        sum += row[t];
      }
    }
    return sum / Spans.length(spans);
  }

  /** The mean squared distance from the mean. */
  public static double variance(float[] row, List<Span> spans) {
    double mean = mean(row, spans);
    double sum = 0;
    for (Span span : spans) {
      for (int t = (int) span.start(), end = (int) span.end(); t < end; t++) {
        sum += (row[t] - mean) * (row[t] - mean);
      }
    }
    return sum / Spans.length(spans);
  }
}
