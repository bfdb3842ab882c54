package org.eegflow.dsp.filter;

import java.util.List;
import java.util.stream.IntStream;
import org.eegflow.dsp.signal.Samples;
import org.eegflow.dsp.signal.Span;
import org.eegflow.dsp.signal.Spans;

/** Filters float rows forward and backward a block at a time, so with no copy in double. */
public final class ZeroPhase {
  private static final int LEAST_BLOCK = 1 << 14;

  private ZeroPhase() {}

  /** A filtered copy. Each span is filtered on its own; samples outside them are zero. */
  public static float[][] filtered(float[][] rows, List<Span> spans, IirFilter... filters) {
    float[][] out = new float[rows.length][rows[0].length];
    for (Span span : spans) {
      run(rows, span, List.of(filters), out, (int) span.start());
    }
    return out;
  }

  /** As {@link #filtered}, but the copy holds only the spans, end to end. */
  public static float[][] joined(float[][] rows, List<Span> spans, IirFilter... filters) {
    float[][] out = new float[rows.length][Spans.length(spans)];
    int at = 0;
    for (Span span : spans) {
      run(rows, span, List.of(filters), out, at);
      at += (int) span.length();
    }
    return out;
  }

  /**
   * Filters eight whole rows, and leaves them interleaved: sample {@code i} of row {@code 8 * group
   * + k} goes to {@code into[8 * i + k]}. The last row stands in for any beyond it.
   *
   * @hidden
   */
  public static void interleaved(
      float[][] rows, int group, List<IirFilter> filters, double[] into) {
    int length = rows[0].length;
    Lanes lanes = new Lanes(length, IirFilter.padding(filters));
    lanes.load(rows, group);
    lanes.filtfilt(filters);
    lanes.copyTo(into);
  }

  private static void run(float[][] in, Span span, List<IirFilter> filters, float[][] out, int at) {
    BlockFilter filter = new BlockFilter(filters, IntStream.range(0, in.length).toArray());
    double[] state = new double[filter.stateSize()];
    long block = Math.max(LEAST_BLOCK, 4 * filter.lookaheadSamples());
    for (long from = span.start(); from < span.end(); ) {
      boolean last = span.end() - from < block + filter.lookaheadSamples();
      Span piece = new Span(from, last ? span.end() : from + block);
      float[][] done = filter.zeroPhase(Samples.of(in), piece, from == span.start(), last, state);
      for (int row = 0; row < in.length; row++) {
        System.arraycopy(
            done[row], 0, out[row], at + (int) (from - span.start()), done[row].length);
      }
      from = piece.end();
    }
  }
}
