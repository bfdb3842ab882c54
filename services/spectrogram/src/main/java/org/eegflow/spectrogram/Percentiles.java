package org.eegflow.spectrogram;

import java.util.Arrays;
import org.eegflow.dsp.internal.Reused;

/**
 * Percentiles of a picture's dB values, exactly as NumPy's {@code percentile}. One pass chains the
 * pixels into bins, and only the bins around a percentile are sorted.
 */
final class Percentiles {
  /** Bins of 1/8 dB from -128 to 128 dB; what lies outside joins the first or last. */
  private static final int BINS = 2048;

  /** From 256 to 512 a float's bits rise evenly with its value. */
  private static final float SHIFT = 384;

  private static final int FIRST_BITS = Float.floatToRawIntBits(256);
  private static final Reused<int[]> LINKS = new Reused<>(int[]::new);

  private final float[][] columns;
  private final int height;

  /** Pixels are numbered from 1. For each bin its latest, and for each pixel the one before. */
  private final int[] latest = new int[BINS];

  private final int[] before;
  private final int[] copies;

  private Percentiles(float[][] columns) {
    this.columns = columns;
    height = columns[0].length;
    before = LINKS.atLeast(columns.length * height + 1);
    copies = new int[columns.length];
    for (int x = 0; x < columns.length; x += copies[x]) {
      copies[x] = Columns.copies(columns, x);
    }
  }

  /** The columns are as {@link Columns#pixels} gives them. */
  static double[] of(float[][] columns, double... shares) {
    Percentiles bins = new Percentiles(columns);
    int[] counts = new int[BINS];
    for (int x = 0; x < columns.length; x += bins.copies[x]) {
      bins.add(x, counts);
    }
    double[] values = new double[shares.length];
    int last = columns.length * bins.height - 1;
    for (int i = 0; i < shares.length; i++) {
      double rank = shares[i] * last;
      double left = bins.select((int) rank, counts);
      double right = bins.select(Math.min((int) rank + 1, last), counts);
      values[i] = left + (rank - (int) rank) * (right - left);
    }
    return values;
  }

  private void add(int x, int[] counts) {
    float[] column = columns[x];
    int first = x * height + 1;
    int weight = copies[x];
    for (int y = 0; y < column.length; y++) {
      int bin = (Float.floatToRawIntBits(column[y] + SHIFT) >> 12) - (FIRST_BITS >> 12);
      if (bin < 0 || bin >= BINS) {
        bin = bin < 0 ? 0 : BINS - 1;
      }
      counts[bin] += weight;
      before[first + y] = latest[bin];
      latest[bin] = first + y;
    }
  }

  private float select(int rank, int[] counts) {
    int bin = 0;
    int rest = rank;
    while (rest >= counts[bin]) {
      rest -= counts[bin++];
    }
    float[] members = new float[counts[bin]];
    int count = 0;
    for (int pixel = latest[bin]; pixel > 0; pixel = before[pixel]) {
      int x = (pixel - 1) / height;
      Arrays.fill(members, count, count + copies[x], columns[x][(pixel - 1) % height]);
      count += copies[x];
    }
    Arrays.sort(members);
    return members[rest];
  }
}
