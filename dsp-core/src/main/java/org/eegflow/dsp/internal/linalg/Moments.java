package org.eegflow.dsp.internal.linalg;

import static org.eegflow.dsp.internal.Checks.require;

import java.util.Arrays;
import java.util.List;
import org.eegflow.dsp.internal.Parallel;
import org.eegflow.dsp.signal.Span;
import org.eegflow.dsp.signal.Spans;

/** Sums over chosen samples of signals (a row for each channel), in double and in a fixed order. */
public final class Moments {
  private static final int TILE = 64;

  /** The samples are summed in at most this many parts, whatever the number of cores. */
  private static final int PARTS = 8;

  private static final int SMALLEST_PART = 8192;

  private Moments() {}

  /** NaN if the spans hold no sample. */
  public static double mean(float[] row, List<Span> spans) {
    double sum = 0;
    for (Span span : spans) {
      sum = addValues(sum, row, (int) span.start(), (int) span.end());
    }
    return sum / Spans.length(spans);
  }

  public static double[] means(float[][] x, List<Span> spans) {
    return Arrays.stream(x).mapToDouble(row -> mean(row, spans)).toArray();
  }

  /** The mean squared distance from the mean. */
  public static double variance(float[] row, List<Span> spans) {
    double mean = mean(row, spans);
    double sum = 0;
    for (Span span : spans) {
      sum = addSquares(sum, row, mean, (int) span.start(), (int) span.end());
    }
    return sum / Spans.length(spans);
  }

  /** The sum of x y' over the spans: no mean is removed and nothing is divided. */
  public static double[][] crossProduct(float[][] x, float[][] y, List<Span> spans) {
    return sum(x, new double[x.length], y, new double[y.length], spans);
  }

  /** The covariance about the spans' means, divided by their number of samples. */
  public static double[][] covariance(float[][] x, List<Span> spans) {
    return covariance(x, x, spans);
  }

  /** The covariance of each row of {@code x} with each row of {@code y}. */
  public static double[][] covariance(float[][] x, float[][] y, List<Span> spans) {
    require(Spans.length(spans) > 0, "a covariance needs at least one sample");
    double[] xMeans = means(x, spans);
    double[] yMeans = x == y ? xMeans : means(y, spans);
    return Matrices.scale(sum(x, xMeans, y, yMeans, spans), 1.0 / Spans.length(spans));
  }

  private static double addValues(double before, float[] row, int from, int to) {
    double sum = before;
    for (int t = from; t < to; t++) {
      sum += row[t];
    }
    return sum;
  }

  private static double addSquares(double before, float[] row, double mean, int from, int to) {
    double sum = before;
    for (int t = from; t < to; t++) {
      sum += (row[t] - mean) * (row[t] - mean);
    }
    return sum;
  }

  private static double[][] sum(
      float[][] x, double[] xMeans, float[][] y, double[] yMeans, List<Span> spans) {
    long count = Spans.length(spans);
    Block[] parts = new Block[(int) Math.max(1, Math.min(PARTS, count / SMALLEST_PART))];
    Parallel.forEach(
        parts.length,
        part -> {
          long from = count * part / parts.length;
          long to = count * (part + 1) / parts.length;
          Block sum = new Block(x.length, y.length);
          Block left = new Block(TILE, x.length);
          Block right = x == y ? left : new Block(TILE, y.length);
          long before = 0;
          for (Span span : spans) {
            long end = Math.min(span.end(), span.start() + to - before);
            for (long at = span.start() + Math.max(0, from - before); at < end; at += TILE) {
              int frames = (int) Math.min(TILE, end - at);
              load(x, xMeans, (int) at, frames, left);
              if (x != y) {
                load(y, yMeans, (int) at, frames, right);
              }
              sum.addTransposedProduct(left, right, frames);
            }
            before += span.length();
          }
          parts[part] = sum;
        });
    double[] total = parts[0].values();
    for (int part = 1; part < parts.length; part++) {
      for (int i = 0; i < total.length; i++) {
        total[i] += parts[part].values()[i];
      }
    }
    return parts[0].toMatrix();
  }

  private static void load(float[][] rows, double[] means, int at, int count, Block frames) {
    double[] values = frames.values();
    int stride = frames.stride();
    for (int r = 0; r < rows.length; r++) {
      float[] row = rows[r];
      double mean = means[r];
      for (int i = 0; i < count; i++) {
        values[i * stride + r] = row[at + i] - mean;
      }
    }
  }
}
