package org.eegflow.dsp.asr;

import java.util.stream.IntStream;
import org.eegflow.dsp.internal.linalg.Block;
import org.eegflow.dsp.internal.linalg.Eigen;
import org.eegflow.dsp.internal.linalg.Matrices;
import org.eegflow.dsp.signal.Span;
import org.jspecify.annotations.Nullable;

/** ASR's pass over one continuous stretch: a sliding covariance, and a blended correction. */
final class BurstRepair {
  /** The share of the dimensions that may be rebuilt at once. */
  private static final double MOST_REBUILT = 0.66;

  private final double[][] limit;
  private final double[][] precision;
  private final int channels;
  private final int window;
  private final int lookahead;
  private final int step;

  /**
   * Sizes the window for the number of channels.
   *
   * @param limit T'T: the variance allowed along a unit vector v is v' limit v
   * @param precision the inverse of the clean covariance
   */
  BurstRepair(double[][] limit, double[][] precision, double rateHz) {
    this.limit = limit;
    this.precision = precision;
    channels = limit.length;
    double samples = Math.max(0.5 * rateHz, 1.5 * channels);
    window = (int) Math.round(samples);
    lookahead = (int) Math.round(samples / 2);
    step = Math.max(1, (int) (samples / 2));
  }

  /** Returns how many samples it changed. */
  long run(float[][] rows, Span stretch, ShapingFilter filter) {
    int start = (int) stretch.start();
    int length = (int) stretch.length();
    if (length <= lookahead) {
      return 0;
    }
    float[][] tail = reflection(rows, start + length - 1);
    Block ring = new Block(window, channels);
    Block sum = new Block(channels, channels);
    Block previous = null;
    long changed = 0;
    for (int seen = 0; seen < length + lookahead; ) {
      int next = seen == 0 ? 1 : Math.min(length + lookahead, (seen / step + 1) * step);
      for (int at = seen; at < next; ) {
        int count =
            Math.min(window - at % window, (at < length ? Math.min(next, length) : next) - at);
        filter.run(
            at < length ? rows : tail,
            at < length ? start + at : at - length,
            count,
            ring,
            at % window);
        at += count;
      }
      sum.clear();
      sum.addTransposedProduct(ring, ring, window);
      Block current = correction(Matrices.scale(sum.toMatrix(), 1.0 / window));
      if ((previous != null || current != null) && next > lookahead) {
        int first = Math.max(0, lookahead - seen);
        blend(rows, start + seen - lookahead, first, next - seen, previous, current);
        changed += next - seen - first;
      }
      previous = current;
      seen = next;
    }
    return changed;
  }

  /** What follows the last sample, by odd reflection. */
  private float[][] reflection(float[][] rows, int last) {
    float[][] tail = new float[channels][lookahead];
    for (int c = 0; c < channels; c++) {
      for (int t = 0; t < lookahead; t++) {
        tail[c][t] = 2 * rows[c][last] - rows[c][last - 1 - t];
      }
    }
    return tail;
  }

  /**
   * The matrix that gives the part of a sample to subtract, or null for none. With the loud
   * directions as the rows of J and the clean precision P, the original's M pinv(keep V'M) V'
   * equals I - J' (J P J')^-1 J P, which needs only a system as small as the number of loud
   * directions.
   */
  private @Nullable Block correction(double[][] covariance) {
    if (isUnderTheLimitEverywhere(covariance)) {
      return null;
    }
    Eigen eigen = Eigen.of(covariance);
    double[][] allowed = Matrices.multiply(eigen.vectors(), limit);
    double[][] loud =
        IntStream.range(0, Math.min(channels - 1, (int) Math.round(MOST_REBUILT * channels) + 1))
            .filter(i -> eigen.values()[i] >= Matrices.dot(allowed[i], eigen.vectors()[i]))
            .mapToObj(i -> eigen.vectors()[i])
            .toArray(double[][]::new);
    if (loud.length == 0) {
      return null;
    }
    double[][] columns = Matrices.transpose(loud);
    double[][] weighted = Matrices.multiply(loud, precision);
    return Block.of(
        Matrices.multiply(columns, Matrices.solve(Matrices.multiply(weighted, columns), weighted)));
  }

  /**
   * Whether limit - covariance is positive definite. Then no eigenvector can be too loud, and this
   * Cholesky factorisation has spared an eigenproblem that costs some thirty times as much.
   */
  private boolean isUnderTheLimitEverywhere(double[][] covariance) {
    double[][] lower = new double[channels][channels];
    for (int i = 0; i < channels; i++) {
      for (int j = 0; j <= i; j++) {
        double rest = limit[i][j] - covariance[i][j];
        for (int k = 0; k < j; k++) {
          rest -= lower[i][k] * lower[j][k];
        }
        if (i == j && rest <= 0) {
          return false;
        }
        lower[i][j] = i == j ? Math.sqrt(rest) : rest / lower[j][j];
      }
    }
    return true;
  }

  /**
   * Fades from one correction to the next over {@code count} samples, skipping the {@code first}.
   */
  private void blend(
      float[][] rows,
      int origin,
      int first,
      int count,
      @Nullable Block previous,
      @Nullable Block current) {
    Block fadingIn = new Block(channels, count);
    Block fadingOut = new Block(channels, count);
    int stride = fadingIn.stride();
    for (int t = first; t < count; t++) {
      double share = (1 - StrictMath.cos(Math.PI * (t + 1) / count)) / 2;
      for (int c = 0; c < channels; c++) {
        fadingIn.values()[c * stride + t] = share * rows[c][origin + t];
        fadingOut.values()[c * stride + t] = (1 - share) * rows[c][origin + t];
      }
    }
    Block burst = new Block(channels, count);
    if (previous != null) {
      burst.addProduct(previous, fadingOut);
    }
    if (current != null) {
      burst.addProduct(current, fadingIn);
    }
    for (int c = 0; c < channels; c++) {
      for (int t = first; t < count; t++) {
        rows[c][origin + t] = (float) (rows[c][origin + t] - burst.values()[c * stride + t]);
      }
    }
  }
}
