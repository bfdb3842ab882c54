package org.eegflow.dsp.clean;

import java.util.Arrays;
import java.util.List;
import org.eegflow.dsp.internal.linalg.Matrices;
import org.eegflow.dsp.signal.Position;

/** Estimates the potential at some sites on the head from others, with stiffness 4. */
public enum SphericalSpline {
  /** Perrin et al. 1989 as MNE has it: 50 Legendre terms of the cosine, regularised by 1e-5. */
  PERRIN(50),
  /** EEGLAB's {@code eeg_interp}: 7 terms of one less the straight-line distance. */
  EEGLAB(7);

  /** Fewer sources do not span a surface. */
  public static final int LEAST_SOURCES = 3;

  private static final double REGULARISATION = 1e-5;

  private final int terms;

  SphericalSpline(int terms) {
    this.terms = terms;
  }

  /** A row for each target, with the weight of each source. Every row sums to 1. */
  public double[][] weights(List<Position> sources, List<Position> targets) {
    return weights(kernel(sources, sources), kernel(targets, sources));
  }

  /** The same from values of the {@link #kernel}, which a caller may have worked out once. */
  double[][] weights(double[][] amongSources, double[][] toTargets) {
    return this == PERRIN ? perrin(amongSources, toTargets) : eeglab(amongSources, toTargets);
  }

  double[][] kernel(List<Position> rows, List<Position> columns) {
    double[] factors = new double[terms + 1];
    for (int n = 1; n <= terms; n++) {
      double squared = n * (n + 1.0) * n * (n + 1.0);
      factors[n] = (2 * n + 1) / (squared * squared * 4 * Math.PI);
    }
    double[][] kernel = new double[rows.size()][columns.size()];
    for (int i = 0; i < kernel.length; i++) {
      for (int j = 0; j < kernel[i].length; j++) {
        kernel[i][j] = legendreSeries(factors, nearness(rows.get(i), columns.get(j)));
      }
    }
    return kernel;
  }

  private double nearness(Position a, Position b) {
    double x = a.x() - b.x();
    double y = a.y() - b.y();
    double z = a.z() - b.z();
    double squared = x * x + y * y + z * z;
    return 1 - (this == PERRIN ? squared / 2 : Math.sqrt(squared));
  }

  private static double legendreSeries(double[] factors, double x) {
    double before = 1;
    double current = x;
    double sum = 0;
    for (int n = 1; n < factors.length; n++) {
      sum += factors[n] * current;
      double next = ((2 * n + 1) * x * current - n * before) / (n + 1);
      before = current;
      current = next;
    }
    return sum;
  }

  private static double[][] perrin(double[][] among, double[][] toTargets) {
    int count = among.length;
    double[][] system = new double[count + 1][count + 1];
    for (int i = 0; i < count; i++) {
      System.arraycopy(among[i], 0, system[i], 0, count);
      system[i][i] += REGULARISATION;
      system[i][count] = 1;
      system[count][i] = 1;
    }
    // The system is symmetric, so solving it for the targets' kernels gives their weights.
    double[][] right = withOnes(Matrices.transpose(toTargets));
    return Matrices.transpose(Arrays.copyOf(Matrices.solve(system, right), count));
  }

  private static double[][] eeglab(double[][] among, double[][] toTargets) {
    int count = among.length;
    double[][] weights = Matrices.multiply(toTargets, Matrices.pinv(withOnes(among)));
    for (int i = 0; i < weights.length; i++) {
      // The fit is to the values less their mean, which the estimate gets back.
      double share = (1 - Arrays.stream(weights[i], 0, count).sum()) / count;
      weights[i] = Arrays.stream(weights[i], 0, count).map(weight -> weight + share).toArray();
    }
    return weights;
  }

  private static double[][] withOnes(double[][] matrix) {
    double[][] longer = Arrays.copyOf(matrix, matrix.length + 1);
    longer[matrix.length] = new double[matrix[0].length];
    Arrays.fill(longer[matrix.length], 1);
    return longer;
  }
}
