package org.eegflow.dsp.repair;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.eegflow.dsp.internal.Quantiles;
import org.eegflow.dsp.internal.linalg.Matrices;
import org.eegflow.dsp.signal.Span;

/** The mean of some rows around the heart's beats, from before the P wave to after the T wave. */
final class MeanBeat {
  private static final HeartRules RULES = HeartRules.USUAL;
  private static final double BEFORE_SECONDS = 0.2;
  private static final double AFTER_SECONDS = 0.45;

  private final double rateHz;
  private final int before;
  private final int count;

  /** A map for each sample. */
  private final double[][] mean;

  /** The energy that the rest of the signal leaves in one such map. */
  private final double noise;

  MeanBeat(float[][] rows, double rateHz, List<Span> spans, int[] beats, double period) {
    this.rateHz = rateHz;
    before = (int) Math.min(BEFORE_SECONDS * rateHz, period / 3);
    int length = (int) Math.min(before + AFTER_SECONDS * rateHz, period);
    double[][] sum = new double[length][rows.length];
    double each = 0;
    int whole = 0;
    double[][] one = new double[length][rows.length];
    for (Span span : spans) {
      for (int beat : beats) {
        if (beat - before >= span.start() && beat - before + length <= span.end()) {
          for (int c = 0; c < rows.length; c++) {
            for (int k = 0; k < length; k++) {
              one[k][c] = rows[c][beat - before + k];
              sum[k][c] += one[k][c];
            }
          }
          each += Spatial.energy(Spatial.centred(one));
          whole++;
        }
      }
    }
    count = whole;
    mean = Matrices.scale(sum, 1.0 / Math.max(1, count));
    noise =
        count < 2
            ? Double.POSITIVE_INFINITY
            : (each / count - Spatial.energy(Spatial.centred(mean))) / (count - 1) / length;
  }

  /** The largest swing of a row within the QRS complex. */
  double swing() {
    return Arrays.stream(Matrices.transpose(complex()))
        .map(row -> Arrays.stream(row).summaryStatistics())
        .mapToDouble(row -> row.getMax() - row.getMin())
        .max()
        .orElse(0);
  }

  /** The peak's height above the complex's median, in each row. */
  double[] map() {
    return Spatial.plus(
        new double[][] {mean[before]}, -1, new double[][] {Spatial.medians(complex())})[0];
  }

  /**
   * Whether it is as narrow as a QRS complex, and has no more around it than a T wave.
   *
   * @param covariance of the rows, by which chance is allowed for
   */
  boolean isQrs(double[][] covariance) {
    double[] map = Spatial.centred(map());
    double[] course = Arrays.stream(mean).mapToDouble(at -> Matrices.dot(at, map)).toArray();
    double base = Quantiles.median(course.clone());
    double height = course[before] - base;
    int from = before;
    int to = before;
    while (from > 0 && course[from - 1] - base > height / 2) {
      from--;
    }
    while (to + 1 < course.length && course[to + 1] - base > height / 2) {
      to++;
    }
    double error = Math.sqrt(Spatial.seenThrough(new double[][] {map}, covariance)[0][0] / count);
    double outside =
        IntStream.range(0, course.length)
            .filter(k -> Math.abs(k - before) > RULES.qrsSeconds() * rateHz)
            .mapToDouble(k -> Math.abs(course[k] - base))
            .max()
            .orElse(0);
    return height > 0
        && to - from <= RULES.widestSeconds() * rateHz
        && outside - 2 * error < RULES.mostOutside() * height;
  }

  /** Subtracts it at each beat, faded out where it holds no more than chance would leave. */
  void subtract(float[][] rows, List<Span> spans, int[] beats) {
    double[][] template = faded();
    for (Span span : spans) {
      for (int beat : beats) {
        int start = beat - before;
        int end =
            beat < span.start() || beat >= span.end()
                ? 0
                : (int) Math.min(template.length, span.end() - start);
        for (int c = 0; c < rows.length && end > 0; c++) {
          for (int k = (int) Math.max(0, span.start() - start); k < end; k++) {
            rows[c][start + k] -= (float) template[k][c];
          }
        }
      }
    }
  }

  private double[][] faded() {
    double[][] centred = Spatial.centred(mean);
    int reach = (int) Math.round(0.02 * rateHz);
    double[][] template = new double[mean.length][];
    for (int k = 0; k < mean.length; k++) {
      double[][] near =
          Arrays.copyOfRange(centred, Math.max(0, k - reach), Math.min(mean.length, k + reach + 1));
      double energy = Spatial.energy(near) / near.length;
      double taper = Math.min(1, Math.min(k + 1.0, mean.length - k) / (2 * reach));
      template[k] =
          Matrices.scale(mean[k], energy > 1.5 * noise ? taper * (1 - 1.5 * noise / energy) : 0);
    }
    return template;
  }

  private double[][] complex() {
    int reach = (int) Math.round(RULES.qrsSeconds() * rateHz);
    return Arrays.copyOfRange(
        mean, Math.max(0, before - reach), Math.min(mean.length, before + reach + 1));
  }
}
