package org.eegflow.pipeline.cut;

import static java.util.Objects.requireNonNull;
import static org.eegflow.dsp.internal.Checks.require;

import java.util.ArrayList;
import java.util.List;
import org.eegflow.dsp.internal.Numbers;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Samples;
import org.eegflow.pipeline.cut.Ranges.Range;
import org.eegflow.pipeline.message.Chunk;
import org.eegflow.pipeline.state.SampleBuffer;
import org.eegflow.pipeline.step.Processor;
import org.eegflow.pipeline.step.StepContext;
import org.jspecify.annotations.Nullable;

/** Holds the samples that ranges still need, and hands each range over once it is whole. */
public final class Cutter implements Processor {
  private static final int MOST_AT_ONCE = 256;

  private final List<Task> tasks;
  private final SampleBuffer held;

  /** What is done with the ranges. How many come together depends on the chunks. */
  public interface Reader {
    void read(List<Range> whole, Samples samples);

    default void finish() {}
  }

  public record Task(Ranges ranges, Reader reader) {
    /** The sample at which the next range is whole. */
    long due() {
      Range next = ranges.peek();
      return next == null ? Long.MAX_VALUE : next.end();
    }
  }

  public Cutter(Ranges ranges, Reader reader, StepContext context) {
    this(List.of(new Task(ranges, reader)), context);
  }

  public Cutter(List<Task> tasks, StepContext context) {
    this.tasks = tasks;
    held = context.state().buffer("held");
  }

  /** Refuses a piece too short to measure or too large to hold. */
  public static int checkedLength(String what, long samples, Header header) {
    long most = (1L << 27) / header.channels().size();
    require(
        samples >= 2 && samples <= most,
        "%s would have %s samples at %s Hz; with %s channels it must have 2 to %s",
        what,
        samples,
        Numbers.plain(header.rateHz()),
        header.channels().size(),
        most);
    return (int) samples;
  }

  @Override
  public void accept(Chunk chunk) {
    held.append(chunk);
    for (Task task = firstDue(); task != null; task = firstDue()) {
      List<Range> whole = new ArrayList<>();
      do {
        whole.add(requireNonNull(task.ranges().peek()));
        task.ranges().advance();
      } while (whole.size() < MOST_AT_ONCE && task.equals(firstDue()));
      task.reader().read(whole, held);
    }
    long needed = held.end();
    for (Task task : tasks) {
      Range next = task.ranges().peek();
      needed = next == null ? needed : Math.min(needed, next.start());
    }
    held.discardBefore(needed);
  }

  /** Taking turns by sample keeps the order of the results the same for any chunks. */
  private @Nullable Task firstDue() {
    Task first = null;
    long soonest = held.end() + 1;
    for (Task task : tasks) {
      long due = task.due();
      if (due < soonest) {
        first = task;
        soonest = due;
      }
    }
    return first;
  }

  @Override
  public void endStretch() {
    held.discardBefore(held.end());
    tasks.forEach(task -> task.ranges().endStretch());
  }

  @Override
  public void finish() {
    tasks.forEach(task -> task.reader().finish());
  }
}
