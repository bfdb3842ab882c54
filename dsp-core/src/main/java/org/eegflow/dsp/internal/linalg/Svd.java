package org.eegflow.dsp.internal.linalg;

import static org.eegflow.dsp.internal.Checks.require;

import java.util.Arrays;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/**
 * A thin singular value decomposition: the matrix is the sum of {@code values[i]} x {@code left[i]}
 * x {@code right[i]} transposed.
 *
 * @param values largest first
 */
public record Svd(double[][] left, double[] values, double[][] right) {

  public static Svd of(double[][] matrix) {
    var solver = DecompositionFactory_DDRM.svd(matrix.length, matrix[0].length, true, true, true);
    require(
        solver.decompose(Matrices.finite(matrix)),
        "a singular value decomposition did not converge");
    double[] values = Arrays.copyOf(solver.getSingularValues(), solver.numberOfSingularValues());
    double[][] left = solver.getU(null, true).get2DData();
    double[][] right = solver.getV(null, true).get2DData();
    int[] order = Matrices.descending(values);
    return new Svd(
        Arrays.stream(order).mapToObj(i -> left[i]).toArray(double[][]::new),
        Arrays.stream(order).mapToDouble(i -> values[i]).toArray(),
        Arrays.stream(order).mapToObj(i -> right[i]).toArray(double[][]::new));
  }
}
