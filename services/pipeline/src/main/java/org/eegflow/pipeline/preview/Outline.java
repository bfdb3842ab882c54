package org.eegflow.pipeline.preview;

import java.util.Arrays;
import java.util.Base64;
import org.eegflow.pipeline.Json;

/** A trace as a page draws it: the extremes of each column, so that no spike is lost. */
final class Outline {
  private static final int COLUMNS = 400;
  private static final int LEVELS = 127;

  private Outline() {}

  /** Each column's lowest and highest value in the order of time, or NaN twice if it has none. */
  static float[] of(float[] row) {
    if (row.length <= 2 * COLUMNS) {
      return row;
    }
    float[] points = new float[2 * COLUMNS];
    for (int column = 0; column < COLUMNS; column++) {
      int low = -1;
      int high = -1;
      int end = (int) ((column + 1L) * row.length / COLUMNS);
      for (int t = (int) ((long) column * row.length / COLUMNS); t < end; t++) {
        if (Float.isFinite(row[t])) {
          low = low < 0 || row[t] < row[low] ? t : low;
          high = high < 0 || row[t] > row[high] ? t : high;
        }
      }
      points[2 * column] = low < 0 ? Float.NaN : row[Math.min(low, high)];
      points[2 * column + 1] = low < 0 ? Float.NaN : row[Math.max(low, high)];
    }
    return points;
  }

  /**
   * A byte for each point, which stands for {@code knee * sinh(byte * step)} above the median, with
   * -128 for a missing value. The steps grow with the value, so a spike does not coarsen the rest.
   */
  static Object pack(float[] points) {
    float[] sorted = new float[points.length];
    int count = 0;
    for (float point : points) {
      if (Float.isFinite(point)) {
        sorted[count++] = point;
      }
    }
    Arrays.sort(sorted, 0, count);
    double median = sorted[count / 2];
    double reach = Math.max(sorted[Math.max(0, count - 1)] - median, median - sorted[0]);
    double spread = (double) sorted[3 * count / 4] - sorted[count / 4];
    float knee = (float) (reach > 0 ? Math.max(spread, reach * 1e-4) : 1);
    float step = (float) (asinh(reach / knee) / LEVELS);
    byte[] codes = new byte[points.length];
    for (int i = 0; i < codes.length; i++) {
      codes[i] =
          Float.isFinite(points[i])
              ? (byte) Math.round(asinh((points[i] - median) / knee) / step)
              : Byte.MIN_VALUE;
    }
    return Json.object(
        "knee", knee, "step", step, "codes", Base64.getEncoder().encodeToString(codes));
  }

  private static double asinh(double x) {
    return Math.copySign(Math.log(Math.abs(x) + Math.sqrt(x * x + 1)), x);
  }
}
