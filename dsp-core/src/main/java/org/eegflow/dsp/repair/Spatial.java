package org.eegflow.dsp.repair;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.eegflow.dsp.filter.IirFilter;
import org.eegflow.dsp.internal.Quantiles;
import org.eegflow.dsp.internal.linalg.Block;
import org.eegflow.dsp.internal.linalg.Eigen;
import org.eegflow.dsp.internal.linalg.Matrices;
import org.eegflow.dsp.signal.Span;

/** Small sums on covariances, and on bands of {@link Frames}, which have a column a channel. */
final class Spatial {
  /** Keeps a covariance invertible after an average reference or an earlier cleaning. */
  private static final double RIDGE = 1e-5;

  private Spatial() {}

  /** a + factor b. */
  static double[][] plus(double[][] a, double factor, double[][] b) {
    double[][] sum = new double[a.length][];
    for (int i = 0; i < a.length; i++) {
      sum[i] = a[i].clone();
      for (int j = 0; j < sum[i].length; j++) {
        sum[i][j] += factor * b[i][j];
      }
    }
    return sum;
  }

  static double trace(double[][] matrix) {
    double sum = 0;
    for (int i = 0; i < matrix.length; i++) {
      sum += matrix[i][i];
    }
    return sum;
  }

  /** The sum of all squares. */
  static double energy(double[][] matrix) {
    double sum = 0;
    for (double[] row : matrix) {
      sum += Matrices.dot(row, row);
    }
    return sum;
  }

  /** The sum of squares of each column. */
  static double[] energies(double[][] matrix) {
    double[] sums = new double[matrix[0].length];
    for (double[] row : matrix) {
      for (int j = 0; j < sums.length; j++) {
        sums[j] += row[j] * row[j];
      }
    }
    return sums;
  }

  /** Some bands as one. */
  static double[][] joined(double[][][] bands, int from, int to) {
    return Arrays.stream(bands, from, to).flatMap(Arrays::stream).toArray(double[][]::new);
  }

  /** The covariance of some bands taken as one. */
  static double[][] pooled(Frames frames, double[][][] covariances, int from, int to) {
    double width = IntStream.range(from, to).map(frames::width).sum();
    double[][] sum = new double[covariances[0].length][covariances[0].length];
    for (int band = from; band < to; band++) {
      sum = plus(sum, frames.width(band) / width, covariances[band]);
    }
    return sum;
  }

  /** The values less their mean: a map under the average reference. */
  static double[] centred(double[] map) {
    double mean = 0;
    for (double value : map) {
      mean += value / map.length;
    }
    double[] centred = new double[map.length];
    for (int i = 0; i < map.length; i++) {
      centred[i] = map[i] - mean;
    }
    return centred;
  }

  static double[][] centred(double[][] maps) {
    return Arrays.stream(maps).map(Spatial::centred).toArray(double[][]::new);
  }

  /** The correlation of two maps, which no reference changes. */
  static double correlation(double[] a, double[] b) {
    double[] x = centred(a);
    double[] y = centred(b);
    return Matrices.dot(x, y) / Math.sqrt(Matrices.dot(x, x) * Matrices.dot(y, y));
  }

  /** The share of a map's variance that a mixture of some others explains. */
  static double explained(double[] map, double[][] basis) {
    double[][] x = {centred(map)};
    double[][] b = centred(basis);
    return energy(Matrices.multiply(Matrices.multiply(x, Matrices.pinv(b, 1e-6)), b)) / energy(x);
  }

  static double[][] ridged(double[][] covariance) {
    return ridged(covariance, RIDGE);
  }

  /** With a share of the channels' mean variance added to each, as if it were noise. */
  static double[][] ridged(double[][] covariance, double share) {
    double ridge = share * trace(covariance) / covariance.length + 1e-20;
    return plus(covariance, ridge, Matrices.identity(covariance.length));
  }

  static double[][] inverse(double[][] covariance) {
    return Matrices.solve(ridged(covariance), Matrices.identity(covariance.length));
  }

  /** An inverse that is blind to what all channels share, and so to the reference. */
  static double[][] inverseOfDifferences(double[][] covariance) {
    double[][] differences = ridged(centred(Matrices.transpose(centred(covariance))));
    return centred(Matrices.solve(differences, centred(Matrices.identity(covariance.length))));
  }

  static double[][] times(double[][] band, Block weights, int columns) {
    Block product = new Block(band.length, columns);
    product.addProduct(Block.of(band), weights);
    return product.toMatrix();
  }

  /** The median of each column. */
  static double[] medians(double[][] table) {
    return Arrays.stream(Matrices.transpose(table)).mapToDouble(Quantiles::median).toArray();
  }

  /** The rows that turn a signal of this covariance into uncorrelated ones of unit variance. */
  static double[][] whitening(double[][] covariance) {
    return Eigen.of(ridged(covariance)).whitening(covariance.length);
  }

  /** w c w'. */
  static double[][] seenThrough(double[][] w, double[][] c) {
    double[][] product = Matrices.multiply(Matrices.multiply(w, c), Matrices.transpose(w));
    return Matrices.scale(plus(product, 1, Matrices.transpose(product)), 0.5);
  }

  /** The sum of x' x over the rows. */
  static double[][] scatter(double[][] rows, int columns) {
    Block sum = new Block(columns, columns);
    for (int from = 0; from < rows.length; from += 1024) {
      double[][] some = Arrays.copyOfRange(rows, from, Math.min(rows.length, from + 1024));
      Block x = Block.of(some);
      sum.addTransposedProduct(x, x, some.length);
    }
    return sum.toMatrix();
  }

  /** A copy that is filtered within each span, forward and backward, and 0 elsewhere. */
  static float[] filtered(IirFilter filter, float[] row, List<Span> spans) {
    float[] out = new float[row.length];
    for (Span span : spans) {
      int start = (int) span.start();
      double[] part = new double[(int) span.length()];
      Arrays.setAll(part, t -> row[start + t]);
      filter.filtfilt(part);
      for (int t = 0; t < part.length; t++) {
        out[start + t] = (float) part[t];
      }
    }
    return out;
  }

  /** Each map less its median. */
  static double[][] lessMedian(double[][] maps) {
    double[][] out = new double[maps.length][];
    for (int k = 0; k < maps.length; k++) {
      double median = Quantiles.median(maps[k].clone());
      out[k] = maps[k].clone();
      for (int c = 0; c < out[k].length; c++) {
        out[k][c] -= median;
      }
    }
    return out;
  }
}
