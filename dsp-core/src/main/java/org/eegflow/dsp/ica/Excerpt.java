package org.eegflow.dsp.ica;

import java.util.ArrayList;
import java.util.List;
import org.eegflow.dsp.filter.Butterworth;
import org.eegflow.dsp.filter.IirFilter;
import org.eegflow.dsp.filter.ZeroPhase;
import org.eegflow.dsp.internal.linalg.Mixing;
import org.eegflow.dsp.signal.Span;
import org.eegflow.dsp.signal.Spans;
import org.eegflow.dsp.signal.Timeline;

/**
 * Good data to fit and judge components on: continuous pieces end to end, filtered from 1 Hz up and
 * thinned to a rate below 500 Hz. Its size has a cap, however long the recording is.
 *
 * @param pieces where each piece lies in the rows
 * @param sources where each piece lay in the recording
 */
public record Excerpt(float[][] rows, double rateHz, List<Span> pieces, List<Span> sources) {
  private static final double LOW_HZ = 1;
  private static final int ORDER = 4;
  private static final double SHORTEST_SECONDS = 3;
  private static final double LONGEST_SECONDS = 30;

  /** How much more is filtered on each side of a piece, for the high-pass to settle. */
  private static final double MARGIN_SECONDS = 3;

  private static final double LOWEST_THINNED_RATE_HZ = 250;

  /**
   * Chooses pieces of 3 to 30 s, evenly spread over the good spans.
   *
   * @param mostSamples roughly how many samples the excerpt may have after thinning
   */
  public static List<Span> choose(List<Span> good, double rateHz, long mostSamples) {
    List<Span> all = new ArrayList<>();
    for (Span span : good) {
      long count = (long) Math.ceil(span.length() / (LONGEST_SECONDS * rateHz));
      for (long i = 0; i < count && span.length() >= SHORTEST_SECONDS * rateHz; i++) {
        all.add(
            new Span(
                span.start() + span.length() * i / count,
                span.start() + span.length() * (i + 1) / count));
      }
    }
    double share = Math.min(1, mostSamples * thinning(rateHz) / (double) Spans.length(all));
    List<Span> chosen = new ArrayList<>();
    double owed = 0;
    for (Span piece : all) {
      owed += share * piece.length();
      if (owed > 0) {
        chosen.add(piece);
        owed -= piece.length();
      }
    }
    return chosen;
  }

  /** Makes one of the pieces that follow each other with no gap between them. */
  public static List<Span> joined(List<Span> pieces, Timeline timeline) {
    List<Span> runs = new ArrayList<>();
    long end = -1;
    for (Span piece : pieces) {
      boolean follows = piece.start() == end && timeline.stretchAt(end).start() != end;
      end = piece.end();
      runs.add(follows ? new Span(runs.remove(runs.size() - 1).start(), end) : piece);
    }
    return runs;
  }

  /** Copies the sources, filtered from 1 Hz to {@code highHz} where the rate allows. */
  public static Excerpt of(
      float[][] rows, Timeline timeline, double rateHz, List<Span> sources, double highHz) {
    int step = thinning(rateHz);
    List<Span> pieces =
        Spans.packed(
            sources.stream().map(span -> new Span(0, (span.length() + step - 1) / step)).toList());
    float[][] out = new float[rows.length][Spans.length(pieces)];
    IirFilter filter =
        highHz < 0.47 * rateHz
            ? Butterworth.bandpass(ORDER, LOW_HZ, highHz, rateHz)
            : Butterworth.highpass(ORDER, LOW_HZ, rateHz);
    long margin = Math.round(MARGIN_SECONDS * rateHz);
    // A long source is filtered a block at a time, to bound the copy that is not yet thinned.
    long block = step * (long) Math.ceil(LONGEST_SECONDS * rateHz / step);
    for (int i = 0; i < sources.size() && rows.length > 0; i++) {
      Span source = sources.get(i);
      Span stretch = timeline.stretchAt(source.start());
      for (long from = source.start(); from < source.end(); from += block) {
        Span wide =
            new Span(
                Math.max(stretch.start(), from - margin),
                Math.min(stretch.end(), Math.min(source.end(), from + block) + margin));
        float[][] filtered = ZeroPhase.joined(rows, List.of(wide), filter);
        long at = pieces.get(i).start() + (from - source.start()) / step;
        Span part = new Span(at, Math.min(pieces.get(i).end(), at + block / step));
        for (int row = 0; row < rows.length; row++) {
          thin(filtered[row], (int) (from - wide.start()), step, out[row], part);
        }
      }
    }
    return new Excerpt(out, rateHz / step, pieces, sources);
  }

  public int samples() {
    return Spans.length(pieces);
  }

  /** The same pieces of the signal {@code matrix} x rows. */
  Excerpt through(double[][] matrix) {
    return new Excerpt(Mixing.apply(matrix, rows), rateHz, pieces, sources);
  }

  private static int thinning(double rateHz) {
    return Math.max(1, (int) (rateHz / LOWEST_THINNED_RATE_HZ));
  }

  private static void thin(float[] in, int from, int step, float[] out, Span piece) {
    for (int t = (int) piece.start(), at = from; t < piece.end(); t++, at += step) {
      out[t] = in[at];
    }
  }
}
