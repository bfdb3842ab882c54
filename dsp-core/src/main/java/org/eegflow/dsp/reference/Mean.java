package org.eegflow.dsp.reference;

import java.util.List;

/**
 * The new reference.
 *
 * @param rows the input rows that are summed, rising
 * @param labels the channels that count, among them a restored one, which has no row
 */
record Mean(int[] rows, List<String> labels) {
  static final Mean NONE = new Mean(new int[0], List.of());

  double[] of(float[][] signal) {
    double[] mean = new double[signal[0].length];
    int next = 0;
    for (; next + 4 <= rows.length; next += 4) {
      add(
          mean,
          signal[rows[next]],
          signal[rows[next + 1]],
          signal[rows[next + 2]],
          signal[rows[next + 3]]);
    }
    for (; next < rows.length; next++) {
      add(mean, signal[rows[next]]);
    }
    divide(mean, Math.max(1, labels.size()));
    return mean;
  }

  private static void add(double[] sum, float[] a, float[] b, float[] c, float[] d) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] = sum[i] + a[i] + b[i] + c[i] + d[i];
    }
  }

  private static void add(double[] sum, float[] row) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += row[i];
    }
  }

  private static void divide(double[] sum, double count) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] /= count;
    }
  }
}
