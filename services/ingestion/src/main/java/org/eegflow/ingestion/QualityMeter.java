package org.eegflow.ingestion;

import java.util.List;
import org.eegflow.dsp.internal.Numbers;
import org.eegflow.dsp.signal.Span;
import org.eegflow.dsp.spectrum.Welch;

/** Judges short pieces of one channel. The score is a rule of thumb for seating electrodes. */
final class QualityMeter {
  static final List<String> NAMES =
      List.of("rms", "peak-to-peak", "flat-share", "mains-share", "quality");

  /** How many of the first values have the channel's unit. */
  static final int AMPLITUDES = 2;

  /** The place of the quality among them. */
  static final int SCORE = 4;

  /** Quantised EEG repeats a value now and then, but not for this long. */
  private static final double FLAT_SECONDS = 0.05;

  /** Scalp EEG is never quieter; a bridged or unplugged input is. */
  private static final double QUIETEST_RMS_UV = 0.5;

  private final Welch welch;
  private final List<Span> mainsBins;
  private final int flatSamples;
  private final double largestUv;

  QualityMeter(int samples, double rateHz, List<Double> mainsHz, double largestUv) {
    this.largestUv = largestUv;
    welch = new Welch(samples, rateHz);
    // A Hann window spreads a line over two bins to each side.
    double halfHz = Math.max(1, 2 * welch.segment().hz(1));
    mainsBins =
        mainsHz.stream().map(hz -> welch.segment().binsBetween(hz - halfHz, hz + halfHz)).toList();
    flatSamples = (int) Math.min(samples, Math.max(4, Math.round(FLAT_SECONDS * rateHz)));
  }

  /** The values of {@link #NAMES}. A piece with a missing sample has only a quality, of 0. */
  double[] measure(float[] piece) {
    double[] row = Numbers.widened(piece);
    double sum = 0;
    double least = row[0];
    double most = row[0];
    for (double value : row) {
      sum += value;
      least = Math.min(least, value);
      most = Math.max(most, value);
    }
    if (!Double.isFinite(sum)) {
      return new double[] {Double.NaN, Double.NaN, Double.NaN, Double.NaN, 0};
    }
    double mean = sum / row.length;
    double squares = 0;
    for (double value : row) {
      squares += (value - mean) * (value - mean);
    }
    double rms = Math.sqrt(squares / row.length);
    double flat = flatShare(row);
    double mains = mainsShare(row);
    double amplitude = Math.min(1, Math.min(largestUv / (most - least), rms / QUIETEST_RMS_UV));
    return new double[] {rms, most - least, flat, mains, (1 - flat) * (1 - mains) * amplitude};
  }

  private double flatShare(double[] row) {
    int flat = 0;
    int runStart = 0;
    for (int i = 1; i <= row.length; i++) {
      if (i == row.length || row[i] != row[runStart]) {
        flat += i - runStart >= flatSamples ? i - runStart : 0;
        runStart = i;
      }
    }
    return (double) flat / row.length;
  }

  private double mainsShare(double[] row) {
    double[] density = welch.density(row);
    double total = sum(density, new Span(0, density.length));
    return total > 0
        ? mainsBins.stream().mapToDouble(bins -> sum(density, bins)).max().orElse(0) / total
        : 0;
  }

  private static double sum(double[] density, Span bins) {
    double sum = 0;
    for (int bin = (int) bins.start(); bin < bins.end(); bin++) {
      sum += density[bin];
    }
    return sum;
  }
}
