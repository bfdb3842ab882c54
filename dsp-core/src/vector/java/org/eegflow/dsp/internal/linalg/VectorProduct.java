package org.eegflow.dsp.internal.linalg;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The Vector API twin of {@code Block.addProduct}. Lanes run along the output's columns, so each
 * sum keeps its order at any vector width. The sums are spelled out because only local variables
 * stay in registers.
 */
final class VectorProduct {
  private static final VectorSpecies<Double> SPECIES =
      DoubleVector.SPECIES_PREFERRED.length() > 8
          ? DoubleVector.SPECIES_512
          : DoubleVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();

  private VectorProduct() {}

  /**
   * Adds a x b to c, whose width must be a multiple of 8. A last group of under four rows works out
   * its last row more than once, which spares a kernel.
   */
  static void add(
      double[] a, int aRow, int aStep, double[] b, double[] c, int rows, int width, int depth) {
    for (int column = 0; column < width; ) {
      boolean wide = column + 2 * LANES <= width;
      for (int row = 0; row < rows; row += 4) {
        int last = Math.min(3, rows - 1 - row);
        int cAt = row * width + column;
        if (wide) {
          block2(a, row * aRow, aRow, aStep, b, column, width, c, cAt, width, last, depth);
        } else {
          block1(a, row * aRow, aRow, aStep, b, column, width, c, cAt, width, last, depth);
        }
      }
      column += wide ? 2 * LANES : LANES;
    }
  }

  private static void block2(
      double[] a,
      int aAt,
      int aRow,
      int aStep,
      double[] b,
      int bAt,
      int bRow,
      double[] c,
      int cAt,
      int cRow,
      int last,
      int depth) {
    int a1 = Math.min(1, last) * aRow;
    int a2 = Math.min(2, last) * aRow;
    int a3 = last * aRow;
    int c1 = cAt + Math.min(1, last) * cRow;
    int c2 = cAt + Math.min(2, last) * cRow;
    int c3 = cAt + last * cRow;
    DoubleVector s00 = DoubleVector.fromArray(SPECIES, c, cAt);
    DoubleVector s01 = DoubleVector.fromArray(SPECIES, c, cAt + LANES);
    DoubleVector s10 = DoubleVector.fromArray(SPECIES, c, c1);
    DoubleVector s11 = DoubleVector.fromArray(SPECIES, c, c1 + LANES);
    DoubleVector s20 = DoubleVector.fromArray(SPECIES, c, c2);
    DoubleVector s21 = DoubleVector.fromArray(SPECIES, c, c2 + LANES);
    DoubleVector s30 = DoubleVector.fromArray(SPECIES, c, c3);
    DoubleVector s31 = DoubleVector.fromArray(SPECIES, c, c3 + LANES);
    for (int k = 0, i = aAt, j = bAt; k < depth; k++, i += aStep, j += bRow) {
      DoubleVector b0 = DoubleVector.fromArray(SPECIES, b, j);
      DoubleVector b1 = DoubleVector.fromArray(SPECIES, b, j + LANES);
      DoubleVector x = DoubleVector.broadcast(SPECIES, a[i]);
      s00 = x.fma(b0, s00);
      s01 = x.fma(b1, s01);
      x = DoubleVector.broadcast(SPECIES, a[i + a1]);
      s10 = x.fma(b0, s10);
      s11 = x.fma(b1, s11);
      x = DoubleVector.broadcast(SPECIES, a[i + a2]);
      s20 = x.fma(b0, s20);
      s21 = x.fma(b1, s21);
      x = DoubleVector.broadcast(SPECIES, a[i + a3]);
      s30 = x.fma(b0, s30);
      s31 = x.fma(b1, s31);
    }
    s00.intoArray(c, cAt);
    s01.intoArray(c, cAt + LANES);
    s10.intoArray(c, c1);
    s11.intoArray(c, c1 + LANES);
    s20.intoArray(c, c2);
    s21.intoArray(c, c2 + LANES);
    s30.intoArray(c, c3);
    s31.intoArray(c, c3 + LANES);
  }

  private static void block1(
      double[] a,
      int aAt,
      int aRow,
      int aStep,
      double[] b,
      int bAt,
      int bRow,
      double[] c,
      int cAt,
      int cRow,
      int last,
      int depth) {
    int a1 = Math.min(1, last) * aRow;
    int a2 = Math.min(2, last) * aRow;
    int a3 = last * aRow;
    int c1 = cAt + Math.min(1, last) * cRow;
    int c2 = cAt + Math.min(2, last) * cRow;
    int c3 = cAt + last * cRow;
    DoubleVector s00 = DoubleVector.fromArray(SPECIES, c, cAt);
    DoubleVector s10 = DoubleVector.fromArray(SPECIES, c, c1);
    DoubleVector s20 = DoubleVector.fromArray(SPECIES, c, c2);
    DoubleVector s30 = DoubleVector.fromArray(SPECIES, c, c3);
    for (int k = 0, i = aAt, j = bAt; k < depth; k++, i += aStep, j += bRow) {
      DoubleVector b0 = DoubleVector.fromArray(SPECIES, b, j);
      DoubleVector x = DoubleVector.broadcast(SPECIES, a[i]);
      s00 = x.fma(b0, s00);
      x = DoubleVector.broadcast(SPECIES, a[i + a1]);
      s10 = x.fma(b0, s10);
      x = DoubleVector.broadcast(SPECIES, a[i + a2]);
      s20 = x.fma(b0, s20);
      x = DoubleVector.broadcast(SPECIES, a[i + a3]);
      s30 = x.fma(b0, s30);
    }
    s00.intoArray(c, cAt);
    s10.intoArray(c, c1);
    s20.intoArray(c, c2);
    s30.intoArray(c, c3);
  }
}
