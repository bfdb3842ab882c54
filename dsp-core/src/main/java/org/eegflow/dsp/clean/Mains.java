package org.eegflow.dsp.clean;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.eegflow.dsp.internal.Quantiles;
import org.eegflow.dsp.signal.Span;
import org.eegflow.dsp.spectrum.Periodogram;
import org.eegflow.dsp.spectrum.Welch;

/**
 * The mains hum in a recording.
 *
 * @param peakDb the highest bin of the channels' mean spectrum within 0.25 Hz of the frequency,
 *     over the median of the bins 2 to 5 Hz to either side; about 0 where there is no hum
 */
public record Mains(double hz, double peakDb) {
  /** Chance lifts a bin of a 20 s recording by less. */
  private static final double AUDIBLE_DB = 3;

  private static final int MOST_SEGMENTS = 24;

  /** The stronger of 50 and 60 Hz; empty if neither can be measured. */
  public static Optional<Mains> find(float[][] rows, double rateHz, List<Span> spans) {
    return strongest(rows, rateHz, spans, 50, 60);
  }

  /** The strongest of some frequencies; empty if none lies below Nyquist or no span lasts 2 s. */
  public static Optional<Mains> strongest(
      float[][] rows, double rateHz, List<Span> spans, double... candidatesHz) {
    boolean roomy = spans.stream().anyMatch(span -> span.length() >= 8 * rateHz);
    Welch welch = Welch.padded(roomy ? 4 : 2, rateHz);
    int[] starts = welch.starts(spans, MOST_SEGMENTS);
    if (starts.length == 0) {
      return Optional.empty();
    }
    double[] total = new double[welch.segment().bins()];
    for (double[] density : welch.densities(rows, starts)) {
      Arrays.setAll(total, bin -> total[bin] + density[bin]);
    }
    return Arrays.stream(candidatesHz)
        .filter(hz -> hz < rateHz / 2)
        .mapToObj(hz -> new Mains(hz, peakDb(total, welch.segment(), hz)))
        .filter(mains -> Double.isFinite(mains.peakDb()))
        .max(Comparator.comparingDouble(Mains::peakDb));
  }

  /** Whether the peak is more than chance. */
  public boolean standsOut() {
    return peakDb >= AUDIBLE_DB;
  }

  private static double peakDb(double[] density, Periodogram bins, double hz) {
    double peak = band(density, bins, hz - 0.25, hz + 0.25).max().orElse(Double.NaN);
    double[] flanks =
        DoubleStream.concat(
                band(density, bins, hz - 5, hz - 2), band(density, bins, hz + 2, hz + 5))
            .toArray();
    return 10 * StrictMath.log10(peak / Quantiles.median(flanks));
  }

  private static DoubleStream band(double[] density, Periodogram bins, double low, double high) {
    Span band = bins.binsBetween(low, high);
    return Arrays.stream(density, (int) band.start(), (int) band.end());
  }
}
