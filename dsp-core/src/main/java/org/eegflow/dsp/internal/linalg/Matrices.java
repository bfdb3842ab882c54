package org.eegflow.dsp.internal.linalg;

import static org.eegflow.dsp.internal.Checks.require;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Dense matrices as arrays of rows. No method changes its arguments. */
public final class Matrices {
  private Matrices() {}

  public static double[][] identity(int size) {
    double[][] identity = new double[size][size];
    for (int i = 0; i < size; i++) {
      identity[i][i] = 1;
    }
    return identity;
  }

  public static double[][] transpose(double[][] matrix) {
    double[][] transposed = new double[matrix.length == 0 ? 0 : matrix[0].length][matrix.length];
    for (int i = 0; i < matrix.length; i++) {
      for (int j = 0; j < transposed.length; j++) {
        transposed[j][i] = matrix[i][j];
      }
    }
    return transposed;
  }

  public static double[][] multiply(double[][] a, double[][] b) {
    if (a.length == 0) {
      return new double[0][];
    }
    Block product = new Block(a.length, b.length == 0 ? 0 : b[0].length);
    product.addProduct(Block.of(a), Block.of(b));
    return product.toMatrix();
  }

  public static double[] scale(double[] vector, double factor) {
    double[] scaled = new double[vector.length];
    for (int i = 0; i < scaled.length; i++) {
      scaled[i] = vector[i] * factor;
    }
    return scaled;
  }

  public static double[][] scale(double[][] matrix, double factor) {
    return Arrays.stream(matrix).map(row -> scale(row, factor)).toArray(double[][]::new);
  }

  public static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  /** The x of a x = b, for a square {@code a} of full rank. */
  public static double[][] solve(double[][] a, double[][] b) {
    DMatrixRMaj x = new DMatrixRMaj(a.length, b[0].length);
    require(
        CommonOps_DDRM.solve(finite(a), finite(b), x),
        "a %s x %s matrix is singular",
        a.length,
        a.length);
    return x.get2DData();
  }

  /** The Moore-Penrose inverse, with MATLAB's cut-off for singular values. */
  public static double[][] pinv(double[][] matrix) {
    return pinv(matrix, Math.max(matrix.length, matrix[0].length) * Math.ulp(1.0));
  }

  /** The Moore-Penrose inverse without singular values up to {@code cutoff} of the largest. */
  public static double[][] pinv(double[][] matrix, double cutoff) {
    Svd svd = Svd.of(matrix);
    double[] values = svd.values();
    double[][] scaled = new double[values.length][];
    Arrays.setAll(
        scaled, i -> scale(svd.left()[i], values[i] > cutoff * values[0] ? 1 / values[i] : 0));
    return multiply(transpose(svd.right()), scaled);
  }

  /** EJML's iterations would spin on NaN, or return nonsense. */
  static DMatrixRMaj finite(double[][] matrix) {
    DMatrixRMaj copy = new DMatrixRMaj(matrix);
    double zero = 0;
    for (double value : copy.data) {
      zero += 0 * value;
    }
    require(zero == 0, "a matrix to be decomposed holds NaN or infinity");
    return copy;
  }

  /** The indices of {@code values}, largest value first. */
  static int[] descending(double[] values) {
    return IntStream.range(0, values.length)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> -values[i]))
        .mapToInt(i -> i)
        .toArray();
  }
}
