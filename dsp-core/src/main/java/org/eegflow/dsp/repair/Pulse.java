package org.eegflow.dsp.repair;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.eegflow.dsp.internal.Quantiles;
import org.eegflow.dsp.signal.Span;
import org.eegflow.dsp.signal.Spans;

/** The heartbeats in a signal that peaks at each, found by their height and their rhythm. */
final class Pulse {
  private static final double REFRACTORY_SECONDS = 0.33;
  private static final double LONGEST_PERIOD_SECONDS = 1.6;
  private static final int FEWEST_BEATS = 30;

  /** Heights in robust standard deviations. */
  private static final double CLEAR = 2;

  private static final double FAINT = 0.5;

  /** What an interval costs in height: this times its squared log ratio to the period, at most. */
  private static final double STIFFNESS = 60;

  private static final double HIGHEST_COST = 3;

  private final float[] signal;
  private final double rateHz;
  private final List<Span> spans;
  private final double deviation;
  private final int[] clear;
  private final double[] intervals;
  private final double period;

  Pulse(float[] signal, double rateHz, List<Span> spans) {
    this.signal = signal;
    this.rateHz = rateHz;
    this.spans = spans;
    float[] live = Spans.join(signal, spans);
    double[] values = new double[live.length];
    Arrays.setAll(values, t -> live[t]);
    deviation = Quantiles.MAD_TO_SD * Quantiles.mad(values);
    clear = peaks(signal, spans, CLEAR * deviation, (int) (REFRACTORY_SECONDS * rateHz));
    intervals =
        IntStream.range(1, clear.length).mapToDouble(i -> clear[i] - clear[i - 1]).toArray();
    period = commonest();
  }

  /** The median of the highest values in windows that should each hold a beat. */
  static double typicalTop(float[] signal, int window) {
    double[] tops = new double[Math.max(1, signal.length / window)];
    for (int t = 0; t < Math.min(signal.length, tops.length * window); t++) {
      tops[t / window] = Math.max(tops[t / window], signal[t]);
    }
    return Quantiles.median(tops);
  }

  /** The peaks that stand out, whatever their rhythm. */
  int[] clear() {
    return clear.clone();
  }

  boolean isPlausible() {
    return intervals.length >= FEWEST_BEATS && period < LONGEST_PERIOD_SECONDS * rateHz;
  }

  /** In samples. */
  double period() {
    return period;
  }

  /** The share of the time that lies between clear peaks a period apart. */
  double steadyShare() {
    return timeNear(period) / Spans.length(spans);
  }

  /** The best chain of peaks, by dynamic programming, so that faint beats on time count too. */
  int[] beats() {
    int[] peaks = peaks(signal, spans, FAINT * deviation, 1);
    double[] worth = new double[peaks.length];
    int[] previous = new int[peaks.length];
    int settled = 0;
    int best = -1;
    for (int i = 0; i < peaks.length; i++) {
      for (; peaks[i] - peaks[settled] > 1.5 * period; settled++) {
        best = best < 0 || worth[settled] > worth[best] ? settled : best;
      }
      previous[i] = best;
      worth[i] = best < 0 ? 0 : worth[best] - HIGHEST_COST;
      for (int j = settled; peaks[i] - peaks[j] > REFRACTORY_SECONDS * rateHz; j++) {
        double off = StrictMath.log((peaks[i] - peaks[j]) / period);
        double through = worth[j] - Math.min(HIGHEST_COST, STIFFNESS * off * off);
        if (through > worth[i]) {
          worth[i] = through;
          previous[i] = j;
        }
      }
      worth[i] += signal[peaks[i]] / deviation - CLEAR;
    }
    int last =
        IntStream.range(settled, peaks.length)
            .boxed()
            .max(Comparator.comparingDouble(i -> worth[i]))
            .orElse(-1);
    return IntStream.iterate(last, i -> i >= 0, i -> previous[i])
        .map(i -> peaks[i])
        .sorted()
        .toArray();
  }

  /** The median of the intervals around the length that fills the most time. */
  private double commonest() {
    double best = REFRACTORY_SECONDS * rateHz;
    for (double length = best; length < 2 * LONGEST_PERIOD_SECONDS * rateHz; length *= 1.03) {
      best = timeNear(length) > timeNear(best) ? length : best;
    }
    double[] near = near(best).toArray();
    return near.length == 0 ? Double.POSITIVE_INFINITY : Quantiles.median(near);
  }

  private double timeNear(double length) {
    return near(length).sum();
  }

  private DoubleStream near(double length) {
    return Arrays.stream(intervals).filter(interval -> Math.abs(interval - length) < 0.15 * length);
  }

  /** The samples of at least some height that are the highest within a reach. */
  static int[] peaks(float[] signal, List<Span> spans, double height, int reach) {
    IntStream.Builder peaks = IntStream.builder();
    for (Span span : spans) {
      for (int t = (int) span.start(); t < span.end(); t++) {
        if (signal[t] > height && isHighest(signal, t, reach, span)) {
          peaks.add(t);
        }
      }
    }
    return peaks.build().toArray();
  }

  private static boolean isHighest(float[] signal, int t, int reach, Span span) {
    boolean highest = true;
    for (int k = 1; k <= reach && highest; k++) {
      highest =
          (t - k < span.start() || signal[t - k] < signal[t])
              && (t + k >= span.end() || signal[t + k] <= signal[t]);
    }
    return highest;
  }
}
