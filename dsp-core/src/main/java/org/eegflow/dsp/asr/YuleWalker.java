package org.eegflow.dsp.asr;

import static org.eegflow.dsp.internal.Checks.require;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.eegflow.dsp.internal.linalg.Matrices;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * A recursive filter fitted to a gain curve by the modified Yule-Walker method (Friedlander and
 * Porat 1984, doi:10.1109/TAES.1984.310437), on the grid of MATLAB's {@code yulewalk}.
 *
 * @param b the numerator, by rising delay
 * @param a the denominator; {@code a[0]} is 1
 */
record YuleWalker(double[] b, double[] a) {
  static final int ORDER = 8;
  private static final int LAGS = 4 * ORDER;
  private static final int SIZE = 1024;
  private static final int GRID = SIZE / 2 + 1;

  /** ASR's filter, which plays down the brain's rhythms and stresses drifts and muscle. */
  static YuleWalker shaping(double rateHz) {
    double nyquist = rateHz / 2;
    double[] corners =
        DoubleStream.of(0, 2, 3, 13, 16, 40, 80, 0)
            .map(hz -> Math.min(hz, nyquist - 1) / nyquist)
            .toArray();
    corners[7] = 1;
    return fit(corners, new double[] {3, 0.75, 0.33, 0.33, 1, 1, 3, 3});
  }

  private static YuleWalker fit(double[] corners, double[] gains) {
    double[] r = autocorrelation(corners, gains);
    double[][] past = new double[LAGS - ORDER - 1][ORDER];
    double[] next = new double[past.length];
    for (int i = 0; i < past.length; i++) {
      next[i] = -r[ORDER + 1 + i];
      for (int j = 0; j < ORDER; j++) {
        past[i][j] = r[ORDER + i - j];
      }
    }
    double[] a = stable(leastSquares(past, next));
    r[0] /= 2;
    return new YuleWalker(numerator(minimumPhaseResponse(numerator(r, a), a), a), a);
  }

  /** The first lags that belong to the gain curve, tapered. */
  private static double[] autocorrelation(double[] corners, double[] gains) {
    double[] power = new double[2 * SIZE];
    int first = 0;
    for (int i = 1; i < corners.length; i++) {
      int last = (int) (corners[i] * GRID) - 1;
      for (int bin = first; bin <= last; bin++) {
        double along = last == first ? 0 : (bin - first) / (double) (last - first);
        double gain = along * gains[i] + (1 - along) * gains[i - 1];
        power[2 * bin] = gain * gain;
        power[2 * ((SIZE - bin) % SIZE)] = gain * gain;
      }
      first = Math.max(first, last + 1);
    }
    new DoubleFFT_1D(SIZE).complexInverse(power, true);
    double[] lags = new double[LAGS];
    Arrays.setAll(
        lags, i -> power[2 * i] * (0.54 + 0.46 * StrictMath.cos(Math.PI * i / (LAGS - 1))));
    return lags;
  }

  /**
   * The monic polynomial with these further coefficients, its roots mirrored into the unit circle.
   */
  private static double[] stable(double[] coefficients) {
    DMatrixRMaj companion = new DMatrixRMaj(ORDER, ORDER);
    for (int i = 0; i < ORDER; i++) {
      companion.set(0, i, -coefficients[i]);
      if (i > 0) {
        companion.set(i, i - 1, 1);
      }
    }
    var roots = DecompositionFactory_DDRM.eig(ORDER, false, false);
    require(roots.decompose(companion), "the poles of ASR's filter could not be found");
    double[] re = new double[ORDER + 1];
    double[] im = new double[ORDER + 1];
    re[0] = 1;
    for (int i = 0; i < ORDER; i++) {
      Complex_F64 root = roots.getEigenvalue(i);
      double shrink = Math.max(1, root.getMagnitude2());
      for (int j = ORDER; j > 0; j--) {
        re[j] -= (root.real * re[j - 1] - root.imaginary * im[j - 1]) / shrink;
        im[j] -= (root.real * im[j - 1] + root.imaginary * re[j - 1]) / shrink;
      }
    }
    return re;
  }

  /** The numerator that, over {@code a}, comes closest to an impulse response. */
  private static double[] numerator(double[] response, double[] a) {
    double[][] delayed = new double[LAGS][ORDER + 1];
    for (int t = 0; t < LAGS; t++) {
      delayed[t][0] = t == 0 ? 1 : 0;
      for (int j = 1; j <= Math.min(t, ORDER); j++) {
        delayed[t][j] = delayed[t - j][0];
        delayed[t][0] -= a[j] * delayed[t][j];
      }
    }
    return leastSquares(delayed, response);
  }

  /** Factors the power spectrum 2 Re(q / a) through its cepstrum. */
  private static double[] minimumPhaseResponse(double[] q, double[] a) {
    DoubleFFT_1D fft = new DoubleFFT_1D(SIZE);
    double[] top = Arrays.copyOf(q, 2 * SIZE);
    double[] bottom = Arrays.copyOf(a, 2 * SIZE);
    fft.realForwardFull(top);
    fft.realForwardFull(bottom);
    double[] z = new double[2 * SIZE];
    for (int i = 0; i < z.length; i += 2) {
      double power =
          2
              * (top[i] * bottom[i] + top[i + 1] * bottom[i + 1])
              / (bottom[i] * bottom[i] + bottom[i + 1] * bottom[i + 1]);
      // Near 200 Hz the fitted power dips below zero, so the logarithm is the complex one.
      z[i] = StrictMath.log(Math.abs(power));
      z[i + 1] = power < 0 ? Math.PI : 0;
    }
    fft.complexInverse(z, true);
    z[0] /= 2;
    z[1] /= 2;
    Arrays.fill(z, SIZE, 2 * SIZE, 0);
    fft.complexForward(z);
    for (int i = 0; i < z.length; i += 2) {
      double size = StrictMath.exp(z[i]);
      z[i] = size * StrictMath.cos(z[i + 1]);
      z[i + 1] = size * StrictMath.sin(z[i + 1]);
    }
    fft.complexInverse(z, true);
    return IntStream.range(0, LAGS).mapToDouble(t -> z[2 * t]).toArray();
  }

  private static double[] leastSquares(double[][] matrix, double[] target) {
    // The cut-off matters only above 2 kHz, where the lags barely differ.
    return Arrays.stream(Matrices.pinv(matrix, 1e-11))
        .mapToDouble(row -> Matrices.dot(row, target))
        .toArray();
  }
}
