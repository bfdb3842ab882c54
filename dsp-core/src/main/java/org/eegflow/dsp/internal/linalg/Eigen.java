package org.eegflow.dsp.internal.linalg;

import static org.eegflow.dsp.internal.Checks.require;

import java.util.Arrays;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/**
 * The eigendecomposition of a symmetric matrix.
 *
 * @param values largest first
 * @param vectors {@code vectors[i]} is the unit vector of {@code values[i]}
 */
public record Eigen(double[] values, double[][] vectors) {

  public static Eigen of(double[][] symmetric) {
    int size = symmetric.length;
    var solver = DecompositionFactory_DDRM.eig(size, true, true);
    require(solver.decompose(Matrices.finite(symmetric)), "an eigendecomposition did not converge");
    double[] values = new double[size];
    Arrays.setAll(values, i -> solver.getEigenvalue(i).real);
    int[] order = Matrices.descending(values);
    return new Eigen(
        Arrays.stream(order).mapToDouble(i -> values[i]).toArray(),
        Arrays.stream(order).mapToObj(i -> solver.getEigenVector(i).data).toArray(double[][]::new));
  }

  /** How many values lie above {@code cutoff} times the largest. */
  public int rank(double cutoff) {
    return (int) Arrays.stream(values).filter(v -> v > 0 && v > cutoff * values[0]).count();
  }

  /** For a covariance: the {@code rank} rows that give uncorrelated signals of unit variance. */
  public double[][] whitening(int rank) {
    double[][] whitening = new double[rank][];
    Arrays.setAll(whitening, i -> Matrices.scale(vectors[i], 1 / Math.sqrt(values[i])));
    return whitening;
  }
}
