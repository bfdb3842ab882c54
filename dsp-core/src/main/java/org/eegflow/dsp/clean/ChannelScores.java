package org.eegflow.dsp.clean;

import java.util.Arrays;
import org.eegflow.dsp.filter.Fir;
import org.eegflow.dsp.internal.Parallel;
import org.eegflow.dsp.internal.Quantiles;
import org.eegflow.dsp.internal.linalg.Block;

/** The measures behind PREP's tests of deviation, high-frequency noise and correlation. */
final class ChannelScores {
  private static final int TAPS = 101;
  private static final int GRID = 512;
  private static final double NEAREST = 0.98;

  private ChannelScores() {}

  /** PREP's low-pass from 45 to 50 Hz, as one filter that equals its two passes. */
  static Fir lowpass(double rateHz) {
    long pass = Math.round(2 * 45 / rateHz * GRID);
    long stop = Math.max(pass + 1, Math.round(2 * 50 / rateHz * GRID));
    double[] once = new double[TAPS];
    for (int bin = 0; bin < stop; bin++) {
      // A monotone cubic between two level stretches has no slope at either end.
      double x = Math.max(0, (bin - pass) / (double) (stop - pass));
      double gain = (1 - x * x * (3 - 2 * x)) * (bin == 0 ? 0.5 : 1) / GRID;
      for (int i = 0; i < TAPS; i++) {
        int lag = i - TAPS / 2;
        once[i] += gain * StrictMath.cos(Math.PI * bin * lag / GRID);
      }
    }
    Arrays.setAll(
        once, i -> once[i] * (0.54 - 0.46 * StrictMath.cos(2 * Math.PI * i / (TAPS - 1))));
    double[] twice = new double[2 * TAPS - 1];
    for (int i = 0; i < TAPS; i++) {
      for (int j = 0; j < TAPS; j++) {
        twice[i + j] += once[i] * once[j];
      }
    }
    return new Fir(twice);
  }

  /** Robust z-scores of the rows' amplitudes. */
  static double[] deviation(Referenced signal) {
    int samples = signal.samples();
    double[] sizes = new double[signal.channels()];
    Parallel.forEach(
        sizes.length,
        row ->
            sizes[row] =
                Quantiles.interquartileRange(signal.load(row, 0, new double[samples]), samples));
    return zScores(
        sizes, Quantiles.IQR_TO_SD * Quantiles.interquartileRange(sizes.clone(), sizes.length));
  }

  /** Robust z-scores of what the low-pass takes out of each row, relative to what it leaves. */
  static double[] noise(Referenced signal, Referenced low) {
    int samples = signal.samples();
    double[] ratios = new double[signal.channels()];
    Parallel.forEach(
        ratios.length,
        row -> {
          double[] scratch = new double[samples];
          double high = Quantiles.mad(low.subtractFrom(row, signal.load(row, 0, scratch)), samples);
          double rest = Quantiles.mad(low.load(row, 0, scratch), samples);
          ratios[row] = rest > 0 ? high / rest : 0;
        });
    return zScores(ratios, Quantiles.MAD_TO_SD * Quantiles.mad(ratios));
  }

  /** For each 1 s window and row, the 0.98 quantile of its absolute correlations with the rest. */
  static double[][] correlation(Referenced low, double rateHz) {
    int window = (int) Math.round(rateHz);
    int channels = low.channels();
    double[][] best = new double[(low.samples() - 1) / window][];
    int perPiece = 16;
    Parallel.forEach(
        (best.length + perPiece - 1) / perPiece,
        piece -> {
          Block frames = new Block(window, channels);
          Block products = new Block(channels, channels);
          double[] row = new double[window];
          for (int w = piece * perPiece; w < Math.min(best.length, (piece + 1) * perPiece); w++) {
            for (int c = 0; c < channels; c++) {
              standardise(low.load(c, w * window, row), frames, c);
            }
            products.clear();
            products.addTransposedProduct(frames, frames, window);
            best[w] = nearest(products.toMatrix());
          }
        });
    return best;
  }

  /** Writes the values as a column of mean 0 and length 1, or of zeros if they are constant. */
  private static void standardise(double[] values, Block frames, int column) {
    double sum = 0;
    double squares = 0;
    for (double value : values) {
      sum += value - values[0];
      squares += (value - values[0]) * (value - values[0]);
    }
    double mean = values[0] + sum / values.length;
    double spread = squares - sum * sum / values.length;
    double scale = spread > 0 ? 1 / Math.sqrt(spread) : 0;
    double[] into = frames.values();
    int stride = frames.stride();
    for (int i = 0; i < values.length; i++) {
      into[i * stride + column] = (values[i] - mean) * scale;
    }
  }

  private static double[] nearest(double[][] correlations) {
    double[] nearest = new double[correlations.length];
    for (int row = 0; row < nearest.length; row++) {
      double[] others = correlations[row];
      for (int i = 0; i < others.length; i++) {
        others[i] = i == row ? 0 : Math.abs(others[i]);
      }
      nearest[row] = Quantiles.quantile(others, others.length, NEAREST);
    }
    return nearest;
  }

  /** Values with no spread have no outliers to tell, so they score 0. */
  private static double[] zScores(double[] values, double deviation) {
    double median = Quantiles.median(values);
    return Arrays.stream(values).map(v -> deviation > 0 ? (v - median) / deviation : 0).toArray();
  }
}
