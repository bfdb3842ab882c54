package org.eegflow.dsp.clean;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.eegflow.dsp.filter.Butterworth;
import org.eegflow.dsp.filter.Fir;
import org.eegflow.dsp.filter.IirFilter;
import org.eegflow.dsp.filter.ZeroPhase;
import org.eegflow.dsp.internal.Parallel;
import org.eegflow.dsp.internal.Quantiles;
import org.eegflow.dsp.internal.linalg.Mixing;
import org.eegflow.dsp.signal.Span;
import org.eegflow.dsp.signal.Spans;

/**
 * Finds bursts of muscle and movement by the envelope of a band above the EEG.
 *
 * @param stopsHz the centres of stop bands, 4 Hz wide, that keep steady tones out of the band
 * @param median whether the channels' envelopes are joined by their median, or by their mean
 * @param threshold in robust standard deviations of the envelope about its trend
 */
public record NoisySegments(
    double lowHz, double highHz, List<Double> stopsHz, boolean median, double threshold) {
  private static final int ORDER = 4;
  private static final double STOP_HALF_WIDTH_HZ = 2;
  private static final double TREND_SECONDS = 5;

  public NoisySegments {
    stopsHz = List.copyOf(stopsHz);
  }

  /** True at each noisy sample inside the spans, of which there must be at least one. */
  public boolean[] find(float[][] rows, double rateHz, List<Span> spans) {
    float[][] envelopes = envelopes(rows, rateHz, spans);
    double[][] mean = new double[1][rows.length];
    Arrays.fill(mean[0], 1.0 / rows.length);
    float[] envelope = median ? RankNetwork.median(envelopes) : Mixing.apply(mean, envelopes)[0];
    double[] residual = RobustTrend.residual(envelope, (int) Math.round(TREND_SECONDS * rateHz));
    double limit = threshold * Quantiles.MAD_TO_SD * Quantiles.mad(residual);
    boolean[] noisy = new boolean[rows[0].length];
    int at = 0;
    for (Span span : spans) {
      for (int t = (int) span.start(); t < span.end(); t++) {
        noisy[t] = residual[at++] > limit && limit > 0;
      }
    }
    return noisy;
  }

  private float[][] envelopes(float[][] rows, double rateHz, List<Span> spans) {
    List<IirFilter> filters = new ArrayList<>();
    for (double hz : stopsHz) {
      if (hz + STOP_HALF_WIDTH_HZ < rateHz / 2) {
        filters.add(
            Butterworth.bandstop(ORDER, hz - STOP_HALF_WIDTH_HZ, hz + STOP_HALF_WIDTH_HZ, rateHz));
      }
    }
    filters.add(Butterworth.bandpass(ORDER, lowHz, highHz, rateHz));
    float[][] band = ZeroPhase.joined(rows, spans, filters.toArray(IirFilter[]::new));
    // The band is narrow enough for a short transformer to stand in for a whole-signal FFT.
    Fir hilbert = Fir.hilbert(Math.min(lowHz, rateHz / 2 - highHz), rateHz);
    List<Span> pieces = Spans.packed(spans);
    Parallel.forEach(
        band.length,
        channel -> {
          float[] row = band[channel];
          float[] turned = new float[row.length];
          hilbert.apply(row, pieces, Fir.Edge.ODD, turned);
          for (int t = 0; t < row.length; t++) {
            row[t] = (float) Math.sqrt((double) row[t] * row[t] + (double) turned[t] * turned[t]);
          }
        });
    return band;
  }
}
