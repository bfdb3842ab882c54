package org.eegflow.formats.internal.xdf;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.eegflow.dsp.internal.Quantiles;

/** The measured offsets between a sender's clock and the recorder's. */
final class ClockOffsets {
  /** Stamps jitter by less, so a clock that falls back this far has started again. */
  static final double RESTART_SECONDS = 1;

  /** Between two measurements an offset drifts by microseconds; this is another clock. */
  private static final double JUMP_SECONDS = 5;

  private record Measured(double time, double offset) {}

  /** The offset over the sender's times {@code from} to {@code to}. */
  private record Line(double from, double to, double offset, double slope) {
    double distance(double stamp) {
      return Math.max(0, Math.max(from - stamp, stamp - to));
    }
  }

  private final List<List<Measured>> runs = new ArrayList<>();

  void add(double time, double offset) {
    if (!Double.isFinite(time + offset)) {
      return;
    }
    List<Measured> run = runs.isEmpty() ? List.of() : runs.get(runs.size() - 1);
    Measured last = run.isEmpty() ? null : run.get(run.size() - 1);
    if (last == null || time < last.time() || Math.abs(offset - last.offset()) > JUMP_SECONDS) {
      run = new ArrayList<>();
      runs.add(run);
    }
    run.add(new Measured(time, offset));
  }

  /** Takes a stream's stamps, in their order, to the recorder's clock. */
  DoubleUnaryOperator corrector() {
    List<Line> lines = runs.stream().map(ClockOffsets::fit).toList();
    if (lines.isEmpty()) {
      return stamp -> stamp;
    }
    return new DoubleUnaryOperator() {
      private int index;
      private double last = Double.NEGATIVE_INFINITY;

      @Override
      public double applyAsDouble(double stamp) {
        if (stamp < last - RESTART_SECONDS && index + 1 < lines.size()) {
          index++;
        }
        // A stream of markers may be silent for the whole of a run.
        for (int later = index + 1;
            later < lines.size() && lines.get(index).distance(stamp) > 0;
            later++) {
          index =
              lines.get(later).distance(stamp) < lines.get(index).distance(stamp) ? later : index;
        }
        last = stamp;
        Line line = lines.get(index);
        return stamp + line.offset() + line.slope() * (stamp - line.from());
      }
    };
  }

  /**
   * Medians, over pairs half a run apart (Theil 1950), since a busy network spoils some offsets.
   */
  private static Line fit(List<Measured> run) {
    int half = (run.size() + 1) / 2;
    double[] slopes =
        IntStream.range(half, run.size())
            .mapToDouble(
                i ->
                    (run.get(i).offset() - run.get(i - half).offset())
                        / (run.get(i).time() - run.get(i - half).time()))
            .filter(Double::isFinite)
            .toArray();
    double slope = slopes.length == 0 ? 0 : Quantiles.median(slopes);
    double from = run.get(0).time();
    double offset =
        Quantiles.median(
            run.stream().mapToDouble(one -> one.offset() - slope * (one.time() - from)).toArray());
    return new Line(from, run.get(run.size() - 1).time(), offset, slope);
  }
}
