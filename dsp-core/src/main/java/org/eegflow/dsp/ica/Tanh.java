package org.eegflow.dsp.ica;

import java.util.Arrays;
import org.eegflow.dsp.internal.Simd;
import org.eegflow.dsp.internal.linalg.Block;

/**
 * Takes tanh of many frames, and sums tanh² and log cosh for each column, to about 1e-13 a value.
 *
 * <p>The JDK's vector tanh changes its last bits once compiled, and the strict one is slow. Here e
 * = exp(-2|u|) is a Taylor polynomial squared six times, tanh |u| = (1 - e) / (1 + e), and log cosh
 * u = |u| + log((1 + e) / 2), whose logarithm is taken of a product of hundreds of values at once.
 */
final class Tanh {
  private static final double LOG_2 = StrictMath.log(2);

  /** Each factor is at most 2, so twice this many still fit a double. */
  private static final int MOST_FACTORS = 500;

  private final int width;

  /** Three rows: the sums of |u| with the logarithms so far, the sums of tanh², the products. */
  private final double[] sums;

  private int factors;

  Tanh(int width) {
    this.width = width;
    sums = new double[3 * width];
    Arrays.fill(sums, 2 * width, 3 * width, 1);
  }

  /** Takes the first {@code frames} rows, at most 500. */
  void run(Block u, Block tanh, int frames) {
    if (Simd.AVAILABLE) {
      VectorTanh.run(u.values(), tanh.values(), frames, width, sums);
    } else {
      runScalar(u.values(), tanh.values(), frames, width, sums);
    }
    factors += frames;
    if (factors >= MOST_FACTORS) {
      for (int column = 0; column < width; column++) {
        sums[column] = logCoshSum(column);
        sums[2 * width + column] = 1;
      }
      factors = 0;
    }
  }

  double logCoshSum(int column) {
    return sums[column] + (StrictMath.log(sums[2 * width + column]) - factors * LOG_2);
  }

  double squareSum(int column) {
    return sums[width + column];
  }

  /** The same operations in the same order as {@link VectorTanh}. */
  static void runScalar(double[] u, double[] tanh, int frames, int width, double[] sums) {
    for (int at = 0; at < frames * width; at++) {
      double r = Math.min(Math.abs(u[at]), 20) * (-1.0 / 32);
      double e = Math.fma(Math.fma(Math.fma(1.0 / 5040, r, 1.0 / 720), r, 1.0 / 120), r, 1.0 / 24);
      e = Math.fma(Math.fma(Math.fma(Math.fma(e, r, 1.0 / 6), r, 1.0 / 2), r, 1), r, 1);
      for (int i = 0; i < 6; i++) {
        e *= e;
      }
      double t = (1 - e) / (1 + e);
      tanh[at] = u[at] < 0 ? -t : t;
      int column = at % width;
      sums[column] += Math.abs(u[at]);
      sums[width + column] = Math.fma(t, t, sums[width + column]);
      sums[2 * width + column] *= 1 + e;
    }
  }
}
