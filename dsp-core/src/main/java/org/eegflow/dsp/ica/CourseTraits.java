package org.eegflow.dsp.ica;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.eegflow.dsp.internal.Quantiles;
import org.eegflow.dsp.internal.linalg.Matrices;

/**
 * What a component's time course looks like.
 *
 * @param skew its size, since a component's sign means nothing
 * @param kurtosis the excess over a Gaussian's
 * @param pulse how strongly its sharp deflections repeat, at {@code beatsPerMinute}; 1 is perfectly
 */
record CourseTraits(double skew, double kurtosis, double pulse, double beatsPerMinute) {
  /** A QRS complex rises and falls within two or three steps of this length. */
  private static final double STEP_SECONDS = 0.02;

  /** Steps to smooth over, as one beat's interval differs from the next. */
  private static final int SMOOTHING = 5;

  private static final double SHORTEST_BEAT_SECONDS = 0.4;
  private static final double LONGEST_BEAT_SECONDS = 1.5;

  /** The course is high-passed, so it has no mean. */
  static CourseTraits of(float[] course, double rateHz) {
    double second = 0;
    double third = 0;
    double fourth = 0;
    for (float value : course) {
      double square = (double) value * value;
      second += square;
      third += square * value;
      fourth += square * square;
    }
    double variance = second / course.length;
    int step = (int) Math.round(STEP_SECONDS * rateHz);
    double stepsPerSecond = rateHz / step;
    double[] lags =
        autocorrelation(sharpness(course, step), (int) (LONGEST_BEAT_SECONDS * stepsPerSecond));
    int beat =
        IntStream.range((int) (SHORTEST_BEAT_SECONDS * stepsPerSecond), lags.length)
            .reduce((a, b) -> lags[b] > lags[a] ? b : a)
            .orElseThrow();
    // Slow changes of level raise all lags alike; a pulse leaves a trough between its peaks.
    double trough = Quantiles.median(Arrays.copyOfRange(lags, beat / 3, 2 * beat / 3));
    return new CourseTraits(
        Math.abs(third) / (second * Math.sqrt(variance)),
        fourth / (second * variance) - 3,
        lags[beat] - trough,
        60 * stepsPerSecond / beat);
  }

  /** The smoothed energy of the changes from step to step, with rare outliers clipped. */
  private static double[] sharpness(float[] course, int step) {
    double[] energy = new double[course.length / step - 1];
    for (int i = 0; i < energy.length; i++) {
      double change = 0;
      for (int t = i * step; t < (i + 1) * step; t++) {
        change += course[t + step] - course[t];
      }
      energy[i] = change * change;
    }
    double ceiling = Quantiles.quantile(energy.clone(), energy.length, 0.995);
    double[] smooth = new double[energy.length - SMOOTHING];
    for (int i = 0; i < smooth.length; i++) {
      for (int k = 0; k < SMOOTHING; k++) {
        smooth[i] += Math.min(energy[i + k], ceiling);
      }
    }
    return MapTraits.centred(smooth);
  }

  private static double[] autocorrelation(double[] values, int longest) {
    double[] lags = new double[longest + 1];
    for (int t = 0; t + longest < values.length; t++) {
      for (int lag = 0; lag <= longest; lag++) {
        lags[lag] += values[t] * values[t + lag];
      }
    }
    return Matrices.scale(lags, 1 / lags[0]);
  }
}
