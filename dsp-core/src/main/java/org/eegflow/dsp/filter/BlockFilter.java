package org.eegflow.dsp.filter;

import java.util.Arrays;
import java.util.List;
import org.eegflow.dsp.internal.Parallel;
import org.eegflow.dsp.signal.Samples;
import org.eegflow.dsp.signal.Span;

/**
 * Runs filters, one after another, over a signal too long to hold. The caller keeps the samples and
 * the state, so both can be stored and restored between blocks.
 *
 * <p>Zero-phase filtering streams because the forward pass is exact, and the backward pass starts
 * {@link #lookaheadSamples} beyond the block, which is far enough for its transient to fall to
 * 1e-9.
 */
public final class BlockFilter {
  private final List<IirFilter> filters;
  private final int[] rows;
  private final int groupStateSize;

  /** Filters the given rows of a signal. */
  public BlockFilter(List<IirFilter> filters, int[] rows) {
    this.filters = List.copyOf(filters);
    this.rows = rows.clone();
    groupStateSize = filters.stream().mapToInt(IirFilter::stateSize).sum();
  }

  /** The length of the state array, which starts as zeros. */
  public int stateSize() {
    return groupStateSize * Lanes.groups(rows.length);
  }

  public long lookaheadSamples() {
    return filters.stream().mapToLong(IirFilter::settlingSamples).sum();
  }

  /**
   * Filters one block forward and backward, as {@link IirFilter#filtfilt} does a whole signal.
   *
   * @param block the samples to give back
   * @param first whether the signal starts with this block
   * @param last whether it ends with it; if not, the source must hold the lookahead too
   */
  public float[][] zeroPhase(
      Samples source, Span block, boolean first, boolean last, double[] state) {
    int keep = Math.toIntExact(block.length());
    int length = Math.toIntExact(keep + (last ? 0 : lookaheadSamples()));
    return run(
        source,
        block,
        length,
        state,
        (lanes, filter, delays) -> {
          lanes.filtfilt(filter, delays, keep, first, last);
          // Its share of the lookahead now holds its transient, which no later filter needs.
          lanes.shorten(last ? 0 : (int) filter.settlingSamples());
        });
  }

  /**
   * Filters one block forward only.
   *
   * @param settle whether to start as if the block's first sample had always been the input
   */
  public float[][] causal(Samples source, Span block, boolean settle, double[] state) {
    return run(
        source,
        block,
        Math.toIntExact(block.length()),
        state,
        (lanes, filter, delays) -> {
          if (settle) {
            lanes.settle(filter, delays);
          }
          lanes.forward(filter, delays);
        });
  }

  /** Whether the filters have met a NaN or an infinity, after which their output is all NaN. */
  public static boolean metNonFinite(double[] state) {
    return Lanes.isPoisoned(state);
  }

  private float[][] run(Samples source, Span block, int length, double[] state, Pass pass) {
    float[][] out = new float[rows.length][(int) block.length()];
    int margin = IirFilter.padding(filters);
    Parallel.forEach(
        Lanes.groups(rows.length),
        (long) length * rows.length,
        group -> {
          Lanes lanes = new Lanes(length, margin);
          lanes.load(source, rows, group, block.start());
          int at = group * groupStateSize;
          for (IirFilter filter : filters) {
            double[] delays = Arrays.copyOfRange(state, at, at + filter.stateSize());
            pass.run(lanes, filter, delays);
            System.arraycopy(delays, 0, state, at, delays.length);
            at += delays.length;
          }
          lanes.store(out, group);
        });
    return out;
  }

  private interface Pass {
    void run(Lanes lanes, IirFilter filter, double[] delays);
  }
}
