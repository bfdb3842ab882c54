package org.eegflow.dsp.asr;

import static org.eegflow.dsp.internal.Checks.require;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.eegflow.dsp.internal.Parallel;
import org.eegflow.dsp.signal.Span;
import org.eegflow.dsp.signal.Spans;

/**
 * Finds windows in which too many channels are too loud, as clean_rawdata's {@code clean_windows}.
 *
 * @param overlap the share of a window that the next one repeats
 * @param channelShare the share of channels that may be too loud
 * @param limitSd too loud is an RMS this many standard deviations above a channel's clean mean
 */
public record WindowCriterion(double seconds, double overlap, double channelShare, double limitSd) {

  public WindowCriterion {
    require(seconds > 0, "seconds must be above 0, got %s", seconds);
    require(overlap >= 0 && overlap < 1, "overlap must be from 0 to below 1, got %s", overlap);
  }

  /** Whether the spans hold enough windows to tell what a clean one is like. */
  public boolean canJudge(List<Span> spans, double rateHz) {
    return windows(spans, seconds * rateHz, overlap).size() >= CleanDistribution.FEWEST_VALUES;
  }

  /** True for each sample of a failing window. Windows lie inside the spans. */
  public boolean[] failing(float[][] rows, List<Span> spans, double rateHz) {
    List<Span> windows = windows(spans, seconds * rateHz, overlap);
    double[][] rms = rms(rows, windows);
    CleanDistribution[] clean = CleanDistribution.fit(rms);
    List<Span> failing = new ArrayList<>();
    for (int w = 0; w < windows.size(); w++) {
      int loud = 0;
      for (int row = 0; row < rows.length; row++) {
        loud += rms[row][w] - clean[row].mean() > limitSd * clean[row].sd() ? 1 : 0;
      }
      if (loud > Math.round(channelShare * rows.length)) {
        failing.add(windows.get(w));
      }
    }
    return Spans.mask(failing, rows[0].length);
  }

  static List<Span> windows(List<Span> spans, double samples, double overlap) {
    long length = Math.max(2, Math.round(samples));
    double hop = Math.max(1, length * (1 - overlap));
    List<Span> windows = new ArrayList<>();
    for (Span span : spans) {
      for (int j = 0; j * hop <= span.length() - length - 1; j++) {
        // Rounded as a place counted from 1, so that halves fall as they do in MATLAB.
        long start = span.start() + Math.round(1 + j * hop) - 1;
        windows.add(new Span(start, start + length));
      }
    }
    return windows;
  }

  static double[][] rms(float[][] rows, List<Span> windows) {
    double[][] rms = new double[rows.length][windows.size()];
    Parallel.forEach(
        rows.length, row -> Arrays.setAll(rms[row], w -> rms(rows[row], windows.get(w))));
    return rms;
  }

  private static double rms(float[] row, Span window) {
    double sum = 0;
    for (int t = (int) window.start(), end = (int) window.end(); t < end; t++) {
      sum += (double) row[t] * row[t];
    }
    return Math.sqrt(sum / window.length());
  }
}
