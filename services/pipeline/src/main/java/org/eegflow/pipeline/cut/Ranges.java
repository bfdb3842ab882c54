package org.eegflow.pipeline.cut;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.eegflow.dsp.signal.EpochSet;
import org.eegflow.pipeline.state.StepState;
import org.jspecify.annotations.Nullable;

/**
 * The pieces of a signal that a step looks at, in order of time. It keeps its place in the state.
 */
public interface Ranges {
  /**
   * One piece.
   *
   * @param number the epoch, interval or window that it belongs to, from 1; 0 for the recording
   * @param end the sample up to which the signal must have come, without a gap
   * @param opens whether it is the first piece with its number
   * @param closes whether it is the last
   */
  record Range(long number, long start, long end, boolean opens, boolean closes) {
    public static Range alone(long number, long start, int samples) {
      return new Range(number, start, start + samples, true, true);
    }
  }

  /** The next piece that may fit into the current stretch; null if there is none. */
  @Nullable Range peek();

  void advance();

  default void endStretch() {}

  /** The epochs of a header. */
  static Ranges of(EpochSet set, StepState state) {
    List<Range> sorted =
        IntStream.range(0, set.epochs().size())
            .mapToObj(i -> Range.alone(i + 1L, set.epochs().get(i).start(), set.samples()))
            .sorted(Comparator.comparingLong(Range::start))
            .toList();
    long[] next = state.longs("epoch", 1);
    return new Ranges() {
      @Override
      public @Nullable Range peek() {
        return next[0] < sorted.size() ? sorted.get((int) next[0]) : null;
      }

      @Override
      public void advance() {
        next[0]++;
      }
    };
  }
}
