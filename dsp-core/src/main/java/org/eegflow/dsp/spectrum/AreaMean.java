package org.eegflow.dsp.spectrum;

import static org.eegflow.dsp.internal.Checks.require;

/**
 * Resizes an axis of cells to pixels: each pixel is the mean of what lies under it.
 *
 * @hidden
 */
public final class AreaMean {
  private final int[] firstCell;
  private final double[][] weights;

  public AreaMean(int cells, int pixels) {
    require(cells >= 1 && pixels >= 1, "cannot spread %s cells over %s pixels", cells, pixels);
    firstCell = new int[pixels];
    weights = new double[pixels][];
    for (int pixel = 0; pixel < pixels; pixel++) {
      // On an axis of cells x pixels units, every edge is a whole number.
      long left = (long) pixel * cells;
      long right = left + cells;
      firstCell[pixel] = (int) (left / pixels);
      weights[pixel] = new double[(int) ((right - 1) / pixels) - firstCell[pixel] + 1];
      for (int i = 0; i < weights[pixel].length; i++) {
        long cellLeft = (long) (firstCell[pixel] + i) * pixels;
        weights[pixel][i] =
            (double) (Math.min(right, cellLeft + pixels) - Math.max(left, cellLeft)) / cells;
      }
    }
  }

  public int pixels() {
    return firstCell.length;
  }

  public int firstCell(int pixel) {
    return firstCell[pixel];
  }

  public int lastCell(int pixel) {
    return firstCell[pixel] + weights[pixel].length - 1;
  }

  /** The share of a pixel that a cell under it covers. */
  public double weight(int pixel, int cell) {
    return weights[pixel][cell - firstCell[pixel]];
  }

  /** Resizes one line. */
  public float[] resize(float[] cells) {
    float[] line = new float[firstCell.length];
    for (int pixel = 0; pixel < line.length; pixel++) {
      double[] shares = weights[pixel];
      double sum = 0;
      for (int i = 0; i < shares.length; i++) {
        sum += shares[i] * cells[firstCell[pixel] + i];
      }
      line[pixel] = (float) sum;
    }
    return line;
  }
}
