package org.eegflow.dsp.clean;

import java.util.Arrays;

/** Rows seen against a reference signal, with no copy made. Each row names its own reference. */
final class Referenced {
  private final float[][] rows;
  private final float[][] references;

  Referenced(float[][] rows, float[][] references) {
    this.rows = rows;
    this.references = references;
  }

  int channels() {
    return rows.length;
  }

  int samples() {
    return rows[0].length;
  }

  Referenced only(int[] chosen) {
    return new Referenced(pick(rows, chosen), pick(references, chosen));
  }

  static float[][] pick(float[][] rows, int[] chosen) {
    return Arrays.stream(chosen).mapToObj(row -> rows[row]).toArray(float[][]::new);
  }

  /** Fills an array with one row's samples from {@code from} on. */
  double[] load(int row, int from, double[] into) {
    float[] values = rows[row];
    float[] reference = references[row];
    for (int i = 0; i < into.length; i++) {
      into[i] = (double) values[from + i] - reference[from + i];
    }
    return into;
  }

  /** Subtracts a whole row from an array. */
  double[] subtractFrom(int row, double[] into) {
    float[] values = rows[row];
    float[] reference = references[row];
    for (int t = 0; t < into.length; t++) {
      into[t] -= (double) values[t] - reference[t];
    }
    return into;
  }

  /** Takes {@code count} samples of each row, {@code stride} apart. */
  void loadTile(int from, int count, int stride, float[] tile) {
    for (int row = 0; row < rows.length; row++) {
      float[] values = rows[row];
      float[] reference = references[row];
      for (int i = 0; i < count; i++) {
        tile[row * Tiles.WIDTH + i] = values[from + i * stride] - reference[from + i * stride];
      }
    }
  }
}
