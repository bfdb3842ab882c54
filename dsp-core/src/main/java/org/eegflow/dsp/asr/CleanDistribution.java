package org.eegflow.dsp.asr;

import static java.util.Objects.requireNonNull;
import static org.eegflow.dsp.internal.Checks.require;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.eegflow.dsp.internal.Parallel;
import org.eegflow.dsp.internal.linalg.Matrices;

/**
 * The centre and spread of the clean part of some amplitudes, of which most may be artifacts. A
 * grid search fits a truncated generalised Gaussian to the low values, as clean_rawdata does.
 */
record CleanDistribution(double mean, double sd) {
  /** With fewer values, the narrowest range searched would hold a single one. */
  static final int FEWEST_VALUES = 12;

  private static final int STARTS = 11;
  private static final int WIDTHS = 44;
  private static final List<Shape> SHAPES =
      IntStream.range(0, 13).mapToObj(i -> Shape.of(1.7 + 0.15 * i)).toList();

  /** Fits each row. All have the same length. */
  static CleanDistribution[] fit(double[][] rows) {
    int n = rows[0].length;
    require(n >= FEWEST_VALUES, "at least %s windows are needed, got %s", FEWEST_VALUES, n);
    Map<Integer, List<Histogram>> expected = new HashMap<>();
    List<Range> ranges = new ArrayList<>();
    for (int i = 0; i < WIDTHS; i++) {
      int count = (int) Math.round(n * (0.578 - 0.01 * i));
      int bins = (int) Math.round(3 * StrictMath.log(1 + count / 2.0) / StrictMath.log(2));
      expected.computeIfAbsent(
          bins, k -> SHAPES.stream().map(shape -> shape.histogram(k)).toList());
      ranges.add(new Range(count, bins, requireNonNull(expected.get(bins))));
    }
    double[] logCounts = new double[n + 1];
    Arrays.setAll(logCounts, count -> StrictMath.log(count + 0.01));
    CleanDistribution[] fits = new CleanDistribution[rows.length];
    Parallel.forEach(rows.length, row -> fits[row] = search(rows[row], ranges, logCounts));
    return fits;
  }

  private static CleanDistribution search(double[] values, List<Range> ranges, double[] logCounts) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    double least = Double.POSITIVE_INFINITY;
    CleanDistribution best = new CleanDistribution(sorted[sorted.length / 2], 0);
    for (Range range : ranges) {
      double logSize = StrictMath.log(range.count);
      for (int i = 0; i < STARTS; i++) {
        int start = (int) Math.round(sorted.length * (0.022 + 0.01 * i));
        double width = sorted[start + range.count - 1] - sorted[start];
        if (width == 0) {
          continue;
        }
        double[] seen = range.logHistogram(sorted, start, logCounts);
        for (Histogram model : range.models) {
          double divergence = logSize - model.entropy - Matrices.dot(model.shares, seen);
          if (divergence < least) {
            least = divergence;
            Shape shape = model.shape;
            double scale = width / (shape.high - shape.low);
            best = new CleanDistribution(sorted[start] - shape.low * scale, shape.sd * scale);
          }
        }
      }
    }
    return best;
  }

  private record Range(int count, int bins, List<Histogram> models) {
    double[] logHistogram(double[] sorted, int start, double[] logCounts) {
      int end = start + count;
      double binsPerUnit = bins / (sorted[end - 1] - sorted[start]);
      double[] logs = new double[bins];
      int at = start;
      for (int bin = 0; bin < bins; bin++) {
        int first = at;
        while (at < end
            && (bin == bins - 1 || (sorted[at] - sorted[start]) * binsPerUnit < bin + 1)) {
          at++;
        }
        logs[bin] = logCounts[at - first];
      }
      return logs;
    }
  }

  private record Histogram(Shape shape, double[] shares, double entropy) {}

  /** The density exp(-|z|^beta), with its 2.2 % and 60 % points and its standard deviation. */
  private record Shape(double beta, double low, double high, double sd) {
    /** Far enough out for the incomplete gamma function to be the complete one. */
    private static final double FAR = 45;

    static Shape of(double beta) {
      double sd = Math.sqrt(lowerGamma(3 / beta, FAR) / lowerGamma(1 / beta, FAR));
      return new Shape(beta, -halfWidth(beta, 0.956), halfWidth(beta, 0.2), sd);
    }

    Histogram histogram(int bins) {
      double[] heights = new double[bins];
      Arrays.setAll(
          heights,
          i ->
              StrictMath.exp(
                  -StrictMath.pow(Math.abs(low + (i + 0.5) / bins * (high - low)), beta)));
      double[] shares = Matrices.scale(heights, 1 / Arrays.stream(heights).reduce(0, Double::sum));
      double[] logs = Arrays.stream(shares).map(StrictMath::log).toArray();
      return new Histogram(this, shares, -Matrices.dot(shares, logs));
    }

    /** The z for which -z to z holds a share of the distribution. */
    private static double halfWidth(double beta, double share) {
      double target = share * lowerGamma(1 / beta, FAR);
      double x = 0;
      for (double step = 4; step > 1e-17; step /= 2) {
        x += lowerGamma(1 / beta, x + step) < target ? step : 0;
      }
      return StrictMath.pow(x, 1 / beta);
    }

    private static double lowerGamma(double a, double x) {
      double term = 1 / a;
      double sum = term;
      for (int k = 1; term > 1e-17 * sum; k++) {
        term *= x / (a + k);
        sum += term;
      }
      return sum * StrictMath.pow(x, a) * StrictMath.exp(-x);
    }
  }
}
