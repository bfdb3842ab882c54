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
}
