package org.eegflow.dsp.clean;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import org.eegflow.dsp.filter.Butterworth;
import org.eegflow.dsp.filter.IirFilter;
import org.eegflow.dsp.filter.ZeroPhase;
import org.eegflow.dsp.internal.Quantiles;
import org.eegflow.dsp.internal.linalg.Eigen;
import org.eegflow.dsp.internal.linalg.Matrices;
import org.eegflow.dsp.internal.linalg.Mixing;
import org.eegflow.dsp.internal.linalg.Moments;
import org.eegflow.dsp.signal.Span;
import org.eegflow.dsp.signal.Spans;

/**
 * The blinks in one channel near the eyes.
 *
 * @param intervals each from the zero crossing before a blink to the one after it
 * @param medianPeak in microvolts; 0 if there is no blink
 */
public record Blinks(List<Span> intervals, double medianPeak) {
  private static final double ONSET_SD = 1.5;
  private static final double PEAK_SD = 5;
  private static final double LEAST_SECONDS = 0.05;

  public Blinks {
    intervals = List.copyOf(intervals);
  }

  /** The band in which blinks are found and their directions measured: 1 to 15 Hz. */
  public static IirFilter band(double rateHz) {
    return Butterworth.bandpass(4, 1, 15, rateHz);
  }

  /**
   * Finds the upward swings that stay over 1.5 robust deviations for 50 ms and peak over 5.
   *
   * @param row a channel filtered to the {@link #band}
   */
  public static Blinks find(float[] row, double rateHz, List<Span> spans) {
    float[] used = Spans.join(row, spans);
    double[] values = new double[used.length];
    Arrays.setAll(values, t -> used[t]);
    double deviation = Quantiles.MAD_TO_SD * Quantiles.mad(values, values.length);
    boolean[] positive = new boolean[row.length];
    for (int t = 0; t < row.length; t++) {
      positive[t] = row[t] > 0 && deviation > 0;
    }
    List<Span> intervals = new ArrayList<>();
    DoubleStream.Builder peaks = DoubleStream.builder();
    for (Span swing : Spans.runs(positive, spans)) {
      double peak = peak(row, swing, ONSET_SD * deviation, LEAST_SECONDS * rateHz);
      if (peak > PEAK_SD * deviation) {
        intervals.add(swing);
        peaks.add(peak);
      }
    }
    return new Blinks(
        intervals, intervals.isEmpty() ? 0 : Quantiles.median(peaks.build().toArray()));
  }

  /** The highest value in any run above a level that lasts long enough, or 0. */
  private static double peak(float[] row, Span swing, double level, double leastSamples) {
    double best = 0;
    double top = 0;
    int run = 0;
    for (int t = (int) swing.start(); t < swing.end(); t++) {
      run = row[t] > level ? run + 1 : 0;
      top = run == 0 ? 0 : Math.max(top, row[t]);
      if (run >= leastSamples) {
        best = Math.max(best, top);
      }
    }
    return best;
  }

  /**
   * The left singular vectors of a signal during the blinks, strongest first and as many as its
   * rank. Each has its largest weight positive.
   *
   * @param rows channels filtered to the {@link #band}
   */
  public double[][] subspace(float[][] rows) {
    Eigen eigen = Eigen.of(Moments.crossProduct(rows, rows, intervals));
    double[][] vectors = Arrays.copyOf(eigen.vectors(), eigen.rank(1e-7));
    for (int i = 0; i < vectors.length; i++) {
      DoubleSummaryStatistics range = Arrays.stream(vectors[i]).summaryStatistics();
      vectors[i] = Matrices.scale(vectors[i], range.getMax() < -range.getMin() ? -1 : 1);
    }
    return vectors;
  }

  /** Removes, in place, what lies below 10 Hz along some orthonormal vectors. */
  public static void remove(
      float[][] rows, double rateHz, List<Span> stretches, double[][] vectors) {
    Mixing.subtract(Matrices.transpose(vectors), slow(rows, rateHz, stretches, vectors), rows);
  }

  /**
   * As {@link #remove}, but only inside some spans, across which it leaves a straight line. The
   * brain's activity along the vectors survives everywhere else.
   */
  public static void removeDuring(
      float[][] rows, double rateHz, List<Span> stretches, double[][] vectors, List<Span> during) {
    float[][] slow = slow(rows, rateHz, stretches, vectors);
    float[][] swings = new float[slow.length][slow[0].length];
    for (int i = 0; i < slow.length; i++) {
      for (Span span : during) {
        int first = (int) span.start();
        int last = (int) span.end() - 1;
        double slope = ((double) slow[i][last] - slow[i][first]) / Math.max(1, last - first);
        for (int t = first; t <= last; t++) {
          swings[i][t] = (float) (slow[i][t] - (slow[i][first] + slope * (t - first)));
        }
      }
    }
    Mixing.subtract(Matrices.transpose(vectors), swings, rows);
  }

  private static float[][] slow(
      float[][] rows, double rateHz, List<Span> stretches, double[][] vectors) {
    return ZeroPhase.filtered(
        Mixing.apply(vectors, rows), stretches, Butterworth.lowpass(4, 10, rateHz));
  }
}
