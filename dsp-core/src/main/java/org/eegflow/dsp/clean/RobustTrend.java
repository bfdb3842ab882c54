package org.eegflow.dsp.clean;

import java.util.Arrays;
import org.eegflow.dsp.internal.linalg.Matrices;

/**
 * A slow trend that outliers do not pull: cubics in half-overlapping windows, cross-faded, and
 * fitted again without the samples far from it (de Cheveigné and Arzounian 2018).
 */
final class RobustTrend {
  private static final int TERMS = 4;
  private static final int PASSES = 5;
  private static final double OUTLIER_SD = 3;

  private RobustTrend() {}

  /** The values less their trend. */
  static double[] residual(float[] values, int windowSamples) {
    int window = Math.min(windowSamples, values.length);
    boolean[] dropped = new boolean[values.length];
    double[] residual = new double[values.length];
    double[] fade = new double[values.length];
    for (int pass = 0; pass < PASSES; pass++) {
      Arrays.fill(residual, 0);
      Arrays.fill(fade, 0);
      for (int at = 0, end = 0; end < values.length; at += Math.max(1, window / 2)) {
        end = Math.min(values.length, at + window);
        double[] cubic = fit(values, dropped, end - window, window);
        blend(cubic, end - window, window, residual, fade);
      }
      dropOutliers(values, residual, fade, dropped);
    }
    return residual;
  }

  private static double[] fit(float[] values, boolean[] dropped, int start, int window) {
    double[] powers = new double[2 * TERMS - 1];
    double[] moments = new double[TERMS];
    for (int i = 0; i < window; i++) {
      if (!dropped[start + i]) {
        addPoint(place(i, window), values[start + i], powers, moments);
      }
    }
    return solve(powers, moments, window);
  }

  private static void addPoint(double x, float value, double[] powers, double[] moments) {
    double power = 1;
    for (int k = 0; k < 2 * TERMS - 1; k++, power *= x) {
      powers[k] += power;
      if (k < TERMS) {
        moments[k] += power * value;
      }
    }
  }

  /** Where little of a window is left, a cubic would swing freely, so it takes the level alone. */
  private static double[] solve(double[] powers, double[] moments, int window) {
    if (powers[0] < window / 2.0) {
      return new double[] {powers[0] > 0 ? moments[0] / powers[0] : Double.NaN, 0, 0, 0};
    }
    double[][] normal = new double[TERMS][];
    Arrays.setAll(normal, k -> Arrays.copyOfRange(powers, k, k + TERMS));
    double[][] column = Matrices.transpose(new double[][] {moments});
    return Matrices.transpose(Matrices.multiply(Matrices.pinv(normal), column))[0];
  }

  private static void blend(double[] cubic, int start, int window, double[] sum, double[] fade) {
    if (Double.isNaN(cubic[0])) {
      return;
    }
    for (int i = 0; i < window; i++) {
      double x = place(i, window);
      double weight = 1 - Math.abs(x);
      sum[start + i] += weight * (cubic[0] + x * (cubic[1] + x * (cubic[2] + x * cubic[3])));
      fade[start + i] += weight;
    }
  }

  /** Turns the blended sums into residuals. A time with no fit keeps the trend before it. */
  private static void dropOutliers(float[] values, double[] sum, double[] fade, boolean[] dropped) {
    double squares = 0;
    int kept = 0;
    double trend = 0;
    for (int t = 0; t < values.length; t++) {
      trend = fade[t] > 0 ? sum[t] / fade[t] : trend;
      sum[t] = values[t] - trend;
      if (!dropped[t]) {
        squares += sum[t] * sum[t];
        kept++;
      }
    }
    double limit = OUTLIER_SD * Math.sqrt(squares / kept);
    for (int t = 0; t < values.length; t++) {
      dropped[t] |= Math.abs(sum[t]) > limit;
    }
  }

  /** From -1 to 1 across the window, both excluded. */
  private static double place(int i, int window) {
    return (2 * i + 1.0) / window - 1;
  }
}
