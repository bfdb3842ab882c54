package org.eegflow.dsp.clean;

import java.util.Arrays;
import org.eegflow.dsp.internal.Simd;

/**
 * Kernels on a tile: one array with {@link #WIDTH} consecutive samples of each row, row after row.
 * They work in float, which is exact for ordering and ample for RANSAC's correlations.
 */
final class Tiles {
  static final int WIDTH = 64;

  private Tiles() {}

  /** Copies {@code count} samples of each row. The lanes after them keep what they held. */
  static void load(float[][] rows, int from, int count, float[] tile) {
    for (int row = 0; row < rows.length; row++) {
      System.arraycopy(rows[row], from, tile, row * WIDTH, count);
    }
  }

  /** Sets one row of {@code out} to a weighted sum of the rows that start at the offsets. */
  static void combine(float[] tile, int[] offsets, float[] weights, float[] out, int outAt) {
    if (Simd.AVAILABLE) {
      VectorTiles.combine(tile, offsets, weights, out, outAt);
    } else {
      combineScalar(tile, offsets, weights, out, outAt);
    }
  }

  static void combineScalar(float[] tile, int[] offsets, float[] weights, float[] out, int outAt) {
    Arrays.fill(out, outAt, outAt + WIDTH, 0);
    for (int k = 0; k < offsets.length; k++) {
      for (int lane = 0; lane < WIDTH; lane++) {
        out[outAt + lane] = Math.fma(tile[offsets[k] + lane], weights[k], out[outAt + lane]);
      }
    }
  }

  /** In each lane, leaves the smaller value in the row at {@code low} and the larger at high. */
  static void order(float[] tile, int low, int high) {
    if (Simd.AVAILABLE) {
      VectorTiles.order(tile, low, high);
    } else {
      orderScalar(tile, low, high);
    }
  }

  static void orderScalar(float[] tile, int low, int high) {
    for (int lane = 0; lane < WIDTH; lane++) {
      float a = tile[low + lane];
      float b = tile[high + lane];
      tile[low + lane] = Math.min(a, b);
      tile[high + lane] = Math.max(a, b);
    }
  }
}
