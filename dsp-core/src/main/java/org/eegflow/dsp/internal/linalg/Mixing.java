package org.eegflow.dsp.internal.linalg;

import static org.eegflow.dsp.internal.Checks.require;

import org.eegflow.dsp.internal.Parallel;

/**
 * Multiplies signals (a row for each channel) by a matrix, in double and a tile at a time. Input
 * and output may share rows, so no method needs a copy of the signal.
 */
public final class Mixing {
  /** Samples a tile. Not a power of two, which would put every row in the same cache sets. */
  private static final int TILE = 80;

  private static final int PIECE = 100 * TILE;

  private Mixing() {}

  /** A new signal: {@code matrix} x {@code in}. */
  public static float[][] apply(double[][] matrix, float[][] in) {
    float[][] out = new float[matrix.length][in[0].length];
    apply(matrix, in, out);
    return out;
  }

  /** Sets {@code out} to {@code matrix} x {@code in}. */
  public static void apply(double[][] matrix, float[][] in, float[][] out) {
    run(matrix, in, out, false);
  }

  /** Subtracts {@code matrix} x {@code in} from {@code out}, rounding once. */
  public static void subtract(double[][] matrix, float[][] in, float[][] out) {
    run(Matrices.scale(matrix, -1), in, out, true);
  }

  private static void run(double[][] matrix, float[][] in, float[][] out, boolean add) {
    require(
        matrix.length == out.length, "%s rows cannot fill %s channels", matrix.length, out.length);
    if (out.length == 0) {
      return;
    }
    Block weights = Block.of(matrix);
    int samples = out[0].length;
    Parallel.forEach(
        (samples + PIECE - 1) / PIECE,
        (long) samples * out.length,
        piece -> {
          Block x = new Block(in.length, TILE);
          Block y = new Block(out.length, TILE);
          int end = (int) Math.min(samples, (piece + 1L) * PIECE);
          for (int at = piece * PIECE; at < end; at += TILE) {
            int count = Math.min(TILE, end - at);
            load(in, at, count, x.values());
            if (add) {
              load(out, at, count, y.values());
            } else {
              y.clear();
            }
            y.addProduct(weights, x);
            store(y.values(), out, at, count);
          }
        });
  }

  private static void load(float[][] rows, int at, int count, double[] tile) {
    for (int r = 0; r < rows.length; r++) {
      float[] row = rows[r];
      for (int i = 0; i < count; i++) {
        tile[r * TILE + i] = row[at + i];
      }
    }
  }

  private static void store(double[] tile, float[][] rows, int at, int count) {
    for (int r = 0; r < rows.length; r++) {
      float[] row = rows[r];
      for (int i = 0; i < count; i++) {
        row[at + i] = (float) tile[r * TILE + i];
      }
    }
  }
}
