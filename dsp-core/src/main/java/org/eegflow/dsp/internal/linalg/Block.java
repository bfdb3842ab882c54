package org.eegflow.dsp.internal.linalg;

import static org.eegflow.dsp.internal.Checks.require;

import java.util.Arrays;
import org.eegflow.dsp.internal.Simd;

/**
 * A small matrix laid out for fast products, to be reused inside a loop: one array, row after row,
 * each padded with zeros to a multiple of 8. Every sum of a product is a chain of fused
 * multiply-adds in the order of its index, so the bits are the same on every machine. Not
 * thread-safe.
 */
public final class Block {
  private final int rows;
  private final int columns;
  private final int stride;
  private final double[] values;

  /** All zeros. */
  public Block(int rows, int columns) {
    this.rows = rows;
    this.columns = columns;
    stride = (columns + 7) & ~7;
    values = new double[Math.multiplyExact(rows, stride)];
  }

  public static Block of(double[][] matrix) {
    Block block = new Block(matrix.length, matrix.length == 0 ? 0 : matrix[0].length);
    for (int row = 0; row < matrix.length; row++) {
      System.arraycopy(matrix[row], 0, block.values, row * block.stride, block.columns);
    }
    return block;
  }

  public double[][] toMatrix() {
    double[][] matrix = new double[rows][];
    Arrays.setAll(matrix, row -> Arrays.copyOfRange(values, row * stride, row * stride + columns));
    return matrix;
  }

  /** The array itself: element (i, j) is at {@code i * stride() + j}. */
  public double[] values() {
    return values;
  }

  public int stride() {
    return stride;
  }

  public void clear() {
    Arrays.fill(values, 0);
  }

  /** Adds a block of the same shape. */
  public void add(Block other) {
    for (int i = 0; i < values.length; i++) {
      values[i] += other.values[i];
    }
  }

  /** Adds {@code a} x {@code b}. */
  public void addProduct(Block a, Block b) {
    checkShapes(a.rows, a.columns, b);
    accumulate(a.values, a.stride, 1, b, b.rows);
  }

  /**
   * Adds the transpose of {@code a}, times {@code b}, using the first {@code depth} rows of both.
   */
  public void addTransposedProduct(Block a, Block b, int depth) {
    checkShapes(a.columns, a.rows, b);
    accumulate(a.values, 1, a.stride, b, depth);
  }

  private void checkShapes(int aRows, int aColumns, Block b) {
    if (aRows != rows || aColumns != b.rows || b.columns != columns) {
      require(
          false,
          "%s x %s times %s x %s does not give %s x %s",
          aRows,
          aColumns,
          b.rows,
          b.columns,
          rows,
          columns);
    }
  }

  private void accumulate(double[] a, int aRow, int aStep, Block b, int depth) {
    if (Simd.AVAILABLE) {
      VectorProduct.add(a, aRow, aStep, b.values, values, rows, stride, depth);
    } else {
      addScalar(a, aRow, aStep, b.values, values, rows, stride, depth);
    }
  }

  /** The same operations in the same order as {@link VectorProduct}. */
  static void addScalar(
      double[] a, int aRow, int aStep, double[] b, double[] c, int rows, int width, int depth) {
    for (int row = 0; row < rows; row++) {
      for (int k = 0; k < depth; k++) {
        double x = a[row * aRow + k * aStep];
        for (int j = 0; j < width; j++) {
          c[row * width + j] = Math.fma(x, b[k * width + j], c[row * width + j]);
        }
      }
    }
  }
}
