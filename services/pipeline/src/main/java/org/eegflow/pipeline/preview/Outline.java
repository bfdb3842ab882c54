package org.eegflow.pipeline.preview;

import java.util.Arrays;
import java.util.Base64;
import org.eegflow.pipeline.Json;

/** A trace as a page draws it: the extremes of each column, so that no spike is lost. */
public final class Outline {
  private static final int COLUMNS = 400;
  private static final int LEVELS = 127;
  private static final int PLACE_BITS = 24;
  private static final int SAMPLED = 40;

  private Outline() {}

  /** Each column's lowest and highest value in the order of time, or NaN twice if it has none. */
  public static float[] of(float[] row) {
    if (row.length <= 2 * COLUMNS) {
      return row;
    }
    float[] points = new float[2 * COLUMNS];
    for (int column = 0; column < COLUMNS; column++) {
      int from = (int) ((long) column * row.length / COLUMNS);
      extremes(row, from, (int) ((column + 1L) * row.length / COLUMNS), points, 2 * column);
    }
    return points;
  }

  /**
   * Compares whole numbers that hold a value above its place, as branches would be mispredicted.
   */
  private static void extremes(float[] row, int from, int to, float[] points, int at) {
    long low = Long.MAX_VALUE >> 1;
    long high = -low;
    for (int t = from; t < to; t++) {
      if (Float.isFinite(row[t])) {
        int bits = Float.floatToRawIntBits(row[t]);
        long key = ((long) (bits ^ ((bits >> 31) >>> 1)) << PLACE_BITS) | t;
        low += (key - low) & ((key - low) >> 63);
        high += (key - high) & ((high - key) >> 63);
      }
    }
    int one = (int) low & ((1 << PLACE_BITS) - 1);
    int other = (int) high & ((1 << PLACE_BITS) - 1);
    points[at] = low > high ? Float.NaN : row[Math.min(one, other)];
    points[at + 1] = low > high ? Float.NaN : row[Math.max(one, other)];
  }

  /**
   * A byte for each point, which stands for {@code knee * sinh(byte * step)} above the median, with
   * -128 for a missing value. The steps grow with the value, so a spike does not coarsen the rest.
   */
  public static Object pack(float[] points) {
    float[] sorted = sortedSample(points);
    double median = sorted[sorted.length / 2];
    double reach = reach(points, median);
    double spread = (double) sorted[3 * sorted.length / 4] - sorted[sorted.length / 4];
    float knee = (float) (reach > 0 ? Math.max(spread, reach * 1e-4) : 1);
    float step = (float) (asinh(reach / knee) / LEVELS);
    byte[] codes = new byte[points.length];
    for (int i = 0; i < codes.length; i++) {
      codes[i] = code((points[i] - median) / knee, step);
    }
    return Json.object(
        "knee", knee, "step", step, "codes", Base64.getEncoder().encodeToString(codes));
  }

  /**
   * Some evenly spread points tell the middle and the spread well enough. Zero if there is none.
   */
  private static float[] sortedSample(float[] points) {
    float[] sample = new float[SAMPLED];
    int count = 0;
    // An odd stride takes lowest and highest values in turn.
    for (int i = 0; i < points.length && count < SAMPLED; i++) {
      if (Float.isFinite(points[i])) {
        sample[count++] = points[i];
        i += (points.length / SAMPLED) & ~1;
      }
    }
    Arrays.sort(sample, 0, count);
    return Arrays.copyOf(sample, Math.max(1, count));
  }

  private static double reach(float[] points, double median) {
    double reach = 0;
    for (float point : points) {
      double distance = Math.abs(point - median);
      if (distance > reach && Float.isFinite(point)) {
        reach = distance;
      }
    }
    return reach;
  }

  private static byte code(double knees, float step) {
    return Double.isFinite(knees) ? (byte) Math.round(asinh(knees) / step) : Byte.MIN_VALUE;
  }

  private static double asinh(double x) {
    return Math.copySign(Math.log(Math.abs(x) + Math.sqrt(x * x + 1)), x);
  }
}
