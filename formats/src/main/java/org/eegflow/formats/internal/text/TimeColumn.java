package org.eegflow.formats.internal.text;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.eegflow.formats.internal.Limits;
import org.eegflow.formats.internal.Spool;

/**
 * The stamps of a time or index column, and the step and jumps that they show.
 *
 * <p>Headsets stamp samples as they arrive: rounded, late and in bursts. A late stamp is made up
 * for by the next ones, and a gap is not, so a jump counts only if the earliest stamps after it lie
 * later on the sample grid than the earliest before it.
 */
final class TimeColumn implements Closeable {
  private static final int BLOCK = 1 << 12;
  private static final int JUDGED_STEPS = 1 << 16;
  private static final int EVEN_WINDOW = 16;
  private static final int MAX_EFFORT = 32;
  private static final double JITTER_SECONDS = 0.25;
  private static final double BURST_SECONDS = 2;

  private final Spool spool = new Spool();
  private final ByteBuffer pending = ByteBuffer.allocate(8 * BLOCK);
  private final ByteBuffer cache = ByteBuffer.allocate(16 * BLOCK);
  private long cached = -1;
  private long unstamped;
  private long count;
  private double first = Double.NaN;
  private double last;

  /**
   * How the stamps advance, in their own unit.
   *
   * @param even whether nearly every stamp is one step after the last
   * @param spread how much the ordinary steps differ, as from rounding
   */
  record Pace(double step, boolean even, double spread) {}

  /** What is missing before a sample, in the stamps' unit; negative where they start again. */
  record Jump(long sample, double size) {}

  /** A missing stamp repeats the one before. */
  void add(double stamp) throws IOException {
    if (Double.isFinite(stamp)) {
      first = Double.isNaN(first) ? stamp : first;
      last = stamp - first;
    } else if (Double.isNaN(first)) {
      unstamped++;
      return;
    }
    count++;
    if (!pending.putDouble(last).hasRemaining()) {
      flush();
    }
  }

  double first() {
    return first;
  }

  /** Ends the adding. Empty if the stamps do not advance. */
  Optional<Pace> pace() throws IOException {
    flush();
    double[] steps = steps(1);
    if (steps.length == 0) {
      return Optional.empty();
    }
    double median = steps[steps.length / 2];
    var ordinary =
        Arrays.stream(steps)
            .filter(step -> Math.abs(step - median) < 0.45 * median)
            .summaryStatistics();
    long odd = steps.length - ordinary.getCount();
    if (median > 0 && odd <= Math.max(steps.length / 100, Math.min(2, steps.length / 4))) {
      return Optional.of(
          new Pace(ordinary.getAverage(), true, ordinary.getMax() - ordinary.getMin()));
    }
    // The middle half of longer spans: free of gaps, and with rounding averaged out.
    double[] spans = steps((int) Math.max(1, Math.min(1000, count / 8)));
    double step =
        Arrays.stream(spans, spans.length / 4, spans.length - spans.length / 4).average().orElse(0);
    step = step > 0 ? step : last / (count - 1);
    return step > 0 ? Optional.of(new Pace(step, false, 0)) : Optional.empty();
  }

  /** The jumps; empty if there are too many suspects to tell. */
  Optional<List<Jump>> jumps(Pace pace, double unitSeconds) throws IOException {
    double step = pace.step();
    double share = pace.even() ? 0.5 : 0.1;
    long effort = 0;
    double threshold = pace.even() ? 0.6 * step : Math.max(4 * step, JITTER_SECONDS / unitSeconds);
    long window =
        pace.even()
            ? EVEN_WINDOW
            : (long) Math.min(BLOCK, Math.max(EVEN_WINDOW, BURST_SECONDS / unitSeconds / step));
    List<Jump> jumps = new ArrayList<>();
    long stretch = 0;
    double previous = at(0);
    for (long i = 1; i < count; i++) {
      double stamp = at(i);
      double excess = stamp - previous - step;
      previous = stamp;
      if (Math.abs(excess) > threshold) {
        effort += window;
        if (effort > MAX_EFFORT * (count + BLOCK) || jumps.size() == Limits.EVENTS) {
          return Optional.empty();
        }
        double shift =
            lag(i, Math.min(count, i + window), step, share)
                - lag(Math.max(stretch, i - window), i, step, share);
        if (shift * Math.signum(excess) > threshold && (pace.even() || i + window / 4 < count)) {
          jumps.add(new Jump(unstamped + i, pace.even() ? excess : shift));
          stretch = i;
        }
      }
    }
    return Optional.of(jumps);
  }

  /** The step over the whole column, jumps aside. */
  double meanStep(Pace pace, List<Jump> jumps) throws IOException {
    if (!pace.even()) {
      return slope(jumps);
    }
    double span = last;
    for (Jump jump : jumps) {
      span -= at(jump.sample() - unstamped) - at(jump.sample() - unstamped - 1);
    }
    return span / (count - 1 - jumps.size());
  }

  /**
   * Least squares over all stretches, since a stretch's end stamps may be late by a whole burst.
   */
  private double slope(List<Jump> jumps) throws IOException {
    double products = 0;
    double squares = 0;
    long start = 0;
    for (int stretch = 0; stretch <= jumps.size(); stretch++) {
      long end = stretch < jumps.size() ? jumps.get(stretch).sample() - unstamped : count;
      double origin = at(start);
      for (long i = start; i < end; i++) {
        double offset = i - (start + end - 1) / 2.0;
        products += offset * (at(i) - origin);
        squares += offset * offset;
      }
      start = end;
    }
    return products / squares;
  }

  /** How far the stamps lie behind the sample grid: the lag that this share of them stays under. */
  private double lag(long from, long to, double step, double share) throws IOException {
    double[] lags = new double[(int) (to - from)];
    for (int i = 0; i < lags.length; i++) {
      lags[i] = at(from + i) - (from + i) * step;
    }
    Arrays.sort(lags);
    return lags[(int) (share * lags.length)];
  }

  /** The mean step over each run of {@code length} steps near the start, sorted. */
  private double[] steps(int length) throws IOException {
    double[] steps = new double[(int) Math.max(0, Math.min(JUDGED_STEPS, count - length))];
    for (int i = 0; i < steps.length; i++) {
      steps[i] = (at(i + (long) length) - at(i)) / length;
    }
    Arrays.sort(steps);
    return steps;
  }

  private double at(long index) throws IOException {
    if (cached < 0 || index < cached || index >= cached + 2 * BLOCK) {
      cached = Math.max(0, index - BLOCK);
      spool.read(8 * cached, cache.clear().limit((int) (8 * Math.min(2 * BLOCK, count - cached))));
    }
    return cache.getDouble((int) (8 * (index - cached)));
  }

  private void flush() throws IOException {
    spool.append(pending.flip());
    pending.clear();
  }

  @Override
  public void close() throws IOException {
    spool.close();
  }
}
