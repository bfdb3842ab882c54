package org.eegflow.dsp.spectrum;

import java.util.Arrays;

/** Windows that shape a segment before its transform. */
public final class Taper {
  private Taper() {}

  /** No taper. */
  public static double[] boxcar(int length) {
    double[] weights = new double[length];
    Arrays.fill(weights, 1);
    return weights;
  }

  /** The periodic Hann window, as SciPy's spectral functions use. */
  public static double[] hann(int length) {
    double[] weights = new double[length];
    Arrays.setAll(weights, i -> 0.5 - 0.5 * StrictMath.cos(2 * Math.PI * i / length));
    return weights;
  }

  /** The symmetric Kaiser window. */
  public static double[] kaiser(int length, double beta) {
    double half = (length - 1) / 2.0;
    double[] window = new double[length];
    double peak = besselI0(beta);
    for (int i = 0; i < window.length; i++) {
      double place = (i - half) / half;
      window[i] = besselI0(beta * Math.sqrt(1 - place * place)) / peak;
    }
    return window;
  }

  private static double besselI0(double x) {
    double sum = 1;
    double term = 1;
    for (int k = 1; term > 1e-17 * sum; k++) {
      term *= x * x / (4.0 * k * k);
      sum += term;
    }
    return sum;
  }
}
