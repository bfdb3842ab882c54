package org.eegflow.dsp.filter;

import static org.eegflow.dsp.internal.Checks.require;

import java.util.Arrays;
import java.util.List;
import org.eegflow.dsp.internal.Numbers;
import org.eegflow.dsp.signal.Span;
import org.eegflow.dsp.spectrum.Taper;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * A filter with an odd number of taps, applied once about its middle tap so that it has no delay.
 * It runs by overlap-save. Threads may share one.
 */
public final class Fir {
  private static final double KAISER_DB = 60;
  private static final double KAISER_BETA = 0.1102 * (KAISER_DB - 8.7);

  /** Over four minutes of taps at 4 kHz. */
  private static final int MOST_TAPS = 1 << 20;

  private final double[] taps;
  private final double[] response;
  private final DoubleFFT_1D fft;

  /** What a filter sees beyond the ends of a signal. */
  public enum Edge {
    /** The end value, repeated. */
    HOLD,
    /** The signal turned about its end point, as in MATLAB's {@code filtfilt}. */
    ODD
  }

  public Fir(double[] taps) {
    require(taps.length % 2 == 1, "the number of taps must be odd, got %s", taps.length);
    this.taps = taps.clone();
    response = Arrays.copyOf(taps, Math.max(1024, Integer.highestOneBit(taps.length) * 8));
    fft = new DoubleFFT_1D(response.length);
    fft.realForward(response);
  }

  /**
   * The ideal response cut at mid-transition times a Kaiser window for 60 dB, unscaled: SciPy's
   * {@code firwin} with {@code scale=False}. It is a high-pass if the stop edge is the lower one.
   */
  public static Fir kaiser(double passHz, double stopHz, double rateHz) {
    require(
        Math.min(passHz, stopHz) >= 0 && Math.max(passHz, stopHz) <= rateHz / 2,
        "the edges must lie from 0 to Nyquist (%s Hz), got %s and %s Hz",
        Numbers.plain(rateHz / 2),
        Numbers.plain(passHz),
        Numbers.plain(stopHz));
    double[] taps = kaiserWindow(Math.abs(passHz - stopHz), rateHz);
    double cutoff = (passHz + stopHz) / rateHz;
    for (int i = 0; i < taps.length; i++) {
      int lag = i - taps.length / 2;
      double low = lag == 0 ? cutoff : StrictMath.sin(Math.PI * cutoff * lag) / (Math.PI * lag);
      taps[i] *= passHz < stopHz ? low : (lag == 0 ? 1 : 0) - low;
    }
    return new Fir(taps);
  }

  /** A Hilbert transformer, right to 0.2 % from {@code marginHz} to that far below Nyquist. */
  public static Fir hilbert(double marginHz, double rateHz) {
    double[] taps = kaiserWindow(2 * marginHz, rateHz);
    for (int i = 0; i < taps.length; i++) {
      int lag = i - taps.length / 2;
      taps[i] *= lag % 2 == 0 ? 0 : 2 / (Math.PI * lag);
    }
    return new Fir(taps);
  }

  public double[] taps() {
    return taps.clone();
  }

  /** Filters each span of a row on its own, from {@code in} to {@code out}, which may be one. */
  public void apply(float[] in, List<Span> spans, Edge edge, float[] out) {
    for (Span span : spans) {
      apply(in, span, edge, 0, 0, out);
    }
  }

  /** Filters one span, with a level taken off before and another added afterwards. */
  public void apply(float[] in, Span span, Edge edge, double before, double after, float[] out) {
    int length = (int) span.length();
    int half = taps.length / 2;
    float[] x = Arrays.copyOfRange(in, (int) span.start(), (int) span.end());
    double[] block = new double[response.length];
    int fresh = block.length - 2 * half;
    for (int done = 0; done < length; done += fresh) {
      load(x, done - half, edge, before, block);
      convolve(block);
      store(block, 2 * half, Math.min(fresh, length - done), after, out, (int) span.start() + done);
    }
  }

  private static void load(float[] x, int from, Edge edge, double level, double[] block) {
    for (int i = 0, t = from; i < block.length; i++, t++) {
      block[i] = (t >= 0 && t < x.length ? x[t] : beyond(x, t, edge)) - level;
    }
  }

  private static void store(
      double[] block, int from, int count, double level, float[] out, int at) {
    for (int i = 0; i < count; i++) {
      out[at + i] = (float) (block[from + i] + level);
    }
  }

  private static double beyond(float[] x, int t, Edge edge) {
    int end = t < 0 ? 0 : x.length - 1;
    int mirrored = Math.max(0, Math.min(x.length - 1, 2 * end - t));
    return edge == Edge.HOLD ? x[end] : 2.0 * x[end] - x[mirrored];
  }

  private void convolve(double[] block) {
    fft.realForward(block);
    multiply(block, response);
    fft.realInverse(block, true);
  }

  private static void multiply(double[] block, double[] response) {
    // The first pair holds the two real bins, 0 and Nyquist.
    block[0] *= response[0];
    block[1] *= response[1];
    for (int i = 2; i < block.length; i += 2) {
      double re = block[i] * response[i] - block[i + 1] * response[i + 1];
      block[i + 1] = block[i] * response[i + 1] + block[i + 1] * response[i];
      block[i] = re;
    }
  }

  /** Its length is Kaiser's estimate for a transition of this width, made odd. */
  private static double[] kaiserWindow(double widthHz, double rateHz) {
    double order = Math.ceil((KAISER_DB - 7.95) * rateHz / (2.285 * 2 * Math.PI * widthHz));
    require(
        order < MOST_TAPS,
        "a transition of %s Hz needs over %s taps at %s Hz; widen it or resample first",
        Numbers.plain(widthHz),
        MOST_TAPS,
        Numbers.plain(rateHz));
    return Taper.kaiser(((int) order + 1) / 2 * 2 + 1, KAISER_BETA);
  }
}
