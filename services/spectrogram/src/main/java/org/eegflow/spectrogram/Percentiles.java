package org.eegflow.spectrogram;

import java.util.Arrays;

/**
 * Percentiles of a picture's dB values, exactly as NumPy's {@code percentile}. A histogram finds
 * the few values around each, and only those are sorted.
 */
final class Percentiles {
  /** Bins of 1/8 dB from -256 to 256 dB; what lies outside joins the first or last. */
  private static final int BINS = 4096;

  private Percentiles() {}

  static double[] of(float[] values, double... shares) {
    int[] below = new int[BINS + 1];
    for (float value : values) {
      below[bin(value) + 1]++;
    }
    for (int bin = 0; bin < BINS; bin++) {
      below[bin + 1] += below[bin];
    }
    return Arrays.stream(shares)
        .map(share -> at(share * (values.length - 1), values, below))
        .toArray();
  }

  private static double at(double rank, float[] values, int[] below) {
    int lower = (int) rank;
    int upper = Math.min(lower + 1, values.length - 1);
    int first = 0;
    while (below[first + 1] <= lower) {
      first++;
    }
    int last = first;
    while (below[last + 1] <= upper) {
      last++;
    }
    float from = first == 0 ? Float.NEGATIVE_INFINITY : edge(first);
    float to = last == BINS - 1 ? Float.POSITIVE_INFINITY : edge(last + 1);
    float[] near = new float[below[last + 1] - below[first]];
    int count = 0;
    for (float value : values) {
      if (value >= from && value < to) {
        near[count++] = value;
      }
    }
    Arrays.sort(near);
    double left = near[lower - below[first]];
    return left + (rank - lower) * (near[upper - below[first]] - left);
  }

  /** Scaling by 8 is exact and so is the comparison, so this agrees with {@link #edge}. */
  private static int bin(float value) {
    float scaled = Math.max(-BINS, Math.min(BINS, value * 8));
    int whole = (int) scaled;
    return Math.max(0, Math.min(BINS - 1, whole - (scaled < whole ? 1 : 0) + BINS / 2));
  }

  private static float edge(int bin) {
    return (bin - BINS / 2f) / 8;
  }
}
