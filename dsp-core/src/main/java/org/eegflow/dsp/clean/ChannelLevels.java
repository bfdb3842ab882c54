package org.eegflow.dsp.clean;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.eegflow.dsp.signal.Span;
import org.eegflow.dsp.spectrum.Welch;

/**
 * One number for the height of each channel's spectrum, by which outliers can be told.
 *
 * @hidden
 */
public final class ChannelLevels {
  /** The level of a channel with no signal at all, in dB re 1 µV²/Hz. */
  public static final double SILENT_DB = -200;

  private ChannelLevels() {}

  /**
   * The mean over a band of each row's Welch spectrum (2 s, Hann) in dB re 1 µV²/Hz; empty if no
   * span lasts 2 s or the band holds no bin.
   */
  public static Optional<double[]> decibels(
      float[][] rows, double rateHz, List<Span> spans, double lowHz, double highHz) {
    Welch welch = Welch.padded(2, rateHz);
    int[] starts = welch.starts(spans, Integer.MAX_VALUE);
    Span band = welch.segment().binsBetween(lowHz, highHz);
    if (starts.length == 0 || band.length() == 0) {
      return Optional.empty();
    }
    return Optional.of(
        Arrays.stream(welch.densities(rows, starts))
            .mapToDouble(row -> meanDb(row, band))
            .toArray());
  }

  private static double meanDb(double[] density, Span band) {
    double sum = 0;
    for (int bin = (int) band.start(); bin < band.end(); bin++) {
      sum += Math.max(SILENT_DB, 10 * StrictMath.log10(density[bin]));
    }
    return sum / band.length();
  }
}
