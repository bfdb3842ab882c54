package org.eegflow.dsp.filter;

import static org.eegflow.dsp.internal.Checks.require;

import java.util.Arrays;
import org.eegflow.dsp.internal.Numbers;
import org.eegflow.dsp.signal.Samples;
import org.eegflow.dsp.signal.Span;
import org.eegflow.dsp.spectrum.Taper;

/**
 * Changes the sampling rate by a ratio of whole numbers, as SciPy's {@code resample_poly}: a
 * Kaiser-windowed sinc (beta 5, ten zero crossings a side), applied polyphase, with no delay. Any
 * range of the output can be computed by itself, so it streams. Threads may share one.
 */
public final class Resampler {
  private static final int MOST_FACTOR = 50_000;
  private static final double BETA = 5;

  private final int up;
  private final int down;
  private final int half;
  private final double[] taps;

  /** What lies beyond the ends of the signal. */
  public enum Padding {
    /** As in SciPy by default. An offset then rings at the ends. */
    ZEROS,
    /** The first and last values. */
    EDGE
  }

  private Resampler(int up, int down) {
    this.up = up;
    this.down = down;
    int most = Math.max(up, down);
    half = 10 * most;
    taps = Taper.kaiser(2 * half + 1, BETA);
    double sum = 0;
    for (int i = 0; i < taps.length; i++) {
      double angle = Math.PI * (i - half) / most;
      double sinc = i == half ? 1 : StrictMath.sin(angle) / angle;
      taps[i] *= sinc;
      sum += taps[i];
    }
    for (int i = 0; i < taps.length; i++) {
      taps[i] *= up / sum;
    }
  }

  /** Uses the simplest ratio that is exact, or else the nearest whose terms are at most 50,000. */
  public static Resampler between(double fromHz, double toHz) {
    double ratio = toHz / fromHz;
    require(
        ratio >= 1.0 / MOST_FACTOR && ratio <= MOST_FACTOR,
        "cannot resample from %s Hz to %s Hz: the rates differ by more than %s times",
        Numbers.plain(fromHz),
        Numbers.plain(toHz),
        MOST_FACTOR);
    // The convergents of the ratio's continued fraction.
    long[] before = {1, 0};
    long[] best = {(long) ratio, 1};
    double rest = ratio - Math.floor(ratio);
    while (Math.abs((double) best[0] / best[1] - ratio) > 1e-12 * ratio) {
      double term = Math.floor(1 / rest);
      rest = 1 / rest - term;
      if (term * Math.max(best[0], best[1]) + Math.max(before[0], before[1]) > MOST_FACTOR + 1) {
        break;
      }
      long[] next = {((long) term) * best[0] + before[0], ((long) term) * best[1] + before[1]};
      before = best;
      best = next;
    }
    return new Resampler((int) best[0], (int) best[1]);
  }

  public int up() {
    return up;
  }

  public int down() {
    return down;
  }

  public long outputLength(long inputLength) {
    return (inputLength * up + down - 1) / down;
  }

  /**
   * The input samples that some output samples depend on; they may lie beyond the signal's ends.
   */
  public Span inputFor(Span output) {
    return new Span(
        -Math.floorDiv(half - output.start() * down, (long) up),
        Math.floorDiv((output.end() - 1) * down + half, (long) up) + 1);
  }

  /** How many output samples the first {@code inputLength} samples of a longer signal settle. */
  public long settledBy(long inputLength) {
    return Math.max(0, Math.floorDiv(inputLength * up - half - 1, (long) down) + 1);
  }

  /**
   * Computes part of one row.
   *
   * @param signal where the signal lies in the source; output is counted from its start
   */
  public float[] resample(Samples source, int row, Span signal, Span output, Padding padding) {
    Span needed = inputFor(output);
    float[] x = padded(source, row, signal, needed, padding);
    float[] out = new float[(int) output.length()];
    for (int i = 0; i < out.length; i++) {
      long centre = (output.start() + i) * down - needed.start() * up;
      int k = (int) -Math.floorDiv(half - centre, (long) up);
      double sum = 0;
      for (int tap = (int) (half + centre - (long) k * up); tap >= 0; tap -= up) {
        sum += taps[tap] * x[k++];
      }
      out[i] = (float) sum;
    }
    return out;
  }

  /** For trigger codes, which must not be smoothed: each output is the largest input it covers. */
  public float[] hold(Samples source, int row, Span signal, Span output) {
    Span needed = inputFor(output);
    float[] x = padded(source, row, signal, needed, Padding.EDGE);
    float[] out = new float[(int) output.length()];
    for (int i = 0; i < out.length; i++) {
      int from = (int) ((output.start() + i) * down / up - needed.start());
      int to = (int) ((output.start() + i + 1) * down / up - needed.start());
      out[i] = x[from];
      for (int k = from + 1; k < to; k++) {
        out[i] = Math.max(out[i], x[k]);
      }
    }
    return out;
  }

  private static float[] padded(
      Samples source, int row, Span signal, Span needed, Padding padding) {
    float[] x = new float[Math.toIntExact(needed.length())];
    long from = Math.max(0, needed.start());
    int count = (int) (Math.min(signal.length(), needed.end()) - from);
    if (count > 0) {
      int lead = (int) (from - needed.start());
      source.copy(row, signal.start() + from, x, count);
      System.arraycopy(x, 0, x, lead, count);
      boolean edge = padding == Padding.EDGE;
      Arrays.fill(x, 0, lead, edge ? x[lead] : 0);
      Arrays.fill(x, lead + count, x.length, edge ? x[lead + count - 1] : 0);
    }
    return x;
  }
}
