package org.eegflow.dsp.internal;

import static org.eegflow.dsp.internal.Checks.require;

/**
 * Order statistics in linear time, by selection (Floyd and Rivest 1975, doi:10.1145/360680.360691).
 *
 * <p>Quantiles are MATLAB's and NumPy's {@code hazen}: the i-th smallest of n values, from 0, sits
 * at (i + 1/2) / n. No values give NaN, and NaN among the values gives an arbitrary answer. Methods
 * that take a count work on that many leading values and reorder them; the others copy.
 */
public final class Quantiles {
  /** Turns the median absolute deviation of normal values into their standard deviation. */
  public static final double MAD_TO_SD = 1.4826;

  /** Does the same for the interquartile range. */
  public static final double IQR_TO_SD = 0.7413;

  /** From this size on, a pivot chosen from a sample saves more than it costs. */
  private static final int WORTH_SAMPLING = 400;

  private Quantiles() {}

  public static double median(double[] values) {
    return median(values.clone(), values.length);
  }

  public static double median(double[] scratch, int count) {
    return quantile(scratch, count, 0.5);
  }

  /** The median absolute deviation from the median, unscaled. */
  public static double mad(double[] values) {
    return mad(values.clone(), values.length);
  }

  /** As {@link #mad(double[])}, but it overwrites the values with their deviations. */
  public static double mad(double[] scratch, int count) {
    double median = median(scratch, count);
    for (int i = 0; i < count; i++) {
      scratch[i] = Math.abs(scratch[i] - median);
    }
    return median(scratch, count);
  }

  public static double interquartileRange(double[] scratch, int count) {
    return quantile(scratch, count, 0.75) - quantile(scratch, count, 0.25);
  }

  public static double quantile(double[] scratch, int count, double share) {
    require(share >= 0 && share <= 1, "share must be from 0 to 1, got %s", share);
    if (count == 0) {
      return Double.NaN;
    }
    double place = Math.max(0, Math.min(count - 1, share * count - 0.5));
    int rank = (int) place;
    int bound = narrow(scratch, 0, count, rank);
    double below = scratch[rank];
    if (place == rank) {
      return below;
    }
    double above = scratch[rank + 1];
    for (int i = rank + 2; i < bound; i++) {
      if (scratch[i] < above) {
        above = scratch[i];
      }
    }
    return below + (place - rank) * (above - below);
  }

  /** The value of a rank, from 0. It ends up at that index, with none larger before it. */
  public static double select(double[] scratch, int count, int rank) {
    require(rank >= 0 && rank < count, "rank must be from 0 to %s, got %s", count - 1, rank);
    narrow(scratch, 0, count, rank);
    return scratch[rank];
  }

  /** Puts a rank in its place, and returns an index before which the next larger value lies. */
  private static int narrow(double[] values, int start, int end, int rank) {
    int from = start;
    int to = end;
    while (to - from > 1) {
      swap(values, pivot(values, from, to, rank), to - 1);
      double pivot = values[to - 1];
      int first = gather(values, from, to - 1, pivot);
      swap(values, first, to - 1);
      // A pivot with nothing below it may be one of many equal values, which must go in one pass.
      int last = first == from ? gather(values, first + 1, to, Math.nextUp(pivot)) : first + 1;
      if (rank < first) {
        to = first;
      } else if (rank >= last) {
        from = last;
      } else {
        break;
      }
    }
    return Math.min(end, to + 1);
  }

  /** Moves the values below a limit to the front. The sign bit stands in for a costly branch. */
  private static int gather(double[] values, int from, int to, double limit) {
    int next = from;
    for (int i = from; i < to; i++) {
      double value = values[i];
      values[i] = values[next];
      values[next] = value;
      next += (int) (Double.doubleToRawLongBits(value - limit) >>> 63);
    }
    return next;
  }

  private static int pivot(double[] values, int from, int to, int rank) {
    int size = to - from;
    if (size < WORTH_SAMPLING) {
      int middle = from + size / 2;
      boolean rising = values[from] < values[middle];
      if (rising == (values[middle] < values[to - 1])) {
        return middle;
      }
      return rising == (values[from] < values[to - 1]) ? to - 1 : from;
    }
    int sample = 2 * (int) Math.sqrt(size);
    int stride = size / sample;
    for (int i = 1; i < sample; i++) {
      swap(values, from + i, from + i * stride);
    }
    // Aim a little past the rank, towards the middle, so that it falls in the smaller part.
    double share = (rank - from) / (double) size;
    int margin = 1 + (int) (2 * Math.sqrt(sample * share * (1 - share)));
    int aim = from + (int) (share * sample) + (share < 0.5 ? margin : -margin);
    narrow(values, from, from + sample, aim);
    return aim;
  }

  private static void swap(double[] values, int i, int j) {
    double value = values[i];
    values[i] = values[j];
    values[j] = value;
  }
}
