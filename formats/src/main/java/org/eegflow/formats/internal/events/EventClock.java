package org.eegflow.formats.internal.events;

import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.eegflow.dsp.signal.Event;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Timeline;
import org.eegflow.formats.internal.binary.Fields;
import org.jspecify.annotations.Nullable;

/**
 * Puts onsets from outside a recording on its clock. After a pause they differ by whether they
 * count it, and neither BIDS nor Persyst says which they do.
 *
 * @param stated how they count, if the user says so
 * @param usuallyStored whether the tools of the recording's format count stored time
 */
public record EventClock(@Nullable Time stated, boolean usuallyStored, Consumer<String> warn) {
  private static final String UNSAID =
      " does not say whether its onsets count the recording's pauses";

  /** What an onset counts. */
  public enum Time {
    /** Only the stored samples, as EEGLAB and MNE do. */
    STORED,
    /** All the time since the first sample. */
    ELAPSED
  }

  /** Whether a warning is the one that a guess about this source gave. */
  public static boolean isGuessAbout(String source, String warning) {
    return warning.startsWith(source + UNSAID);
  }

  /** The events in elapsed time, in their order. The source names them in a warning. */
  public List<Event> elapsed(List<Event> events, Header header, String source) {
    if (!header.hasRate() || header.gaps().stream().allMatch(gap -> gap.seconds() == 0)) {
      return events;
    }
    Timeline timeline = header.timeline();
    List<Event> moved =
        events.stream().map(event -> fromStored(event, timeline, header.rateHz())).toList();
    Time time = stated;
    if (time == null && !moved.equals(events)) {
      long lead = support(moved, header) - support(events, header);
      time = lead > 0 || (lead == 0 && usuallyStored) ? Time.STORED : Time.ELAPSED;
      if (lead == 0) {
        warn.accept(
            source
                + UNSAID
                + ", and they are taken to "
                + (time == Time.STORED ? "leave them out" : "count them")
                + "; to overrule or confirm it, give a recipe the events as epochs.table, with epochs.table-time=stored or elapsed");
      }
    }
    return time == Time.STORED ? moved : events;
  }

  private static Event fromStored(Event event, Timeline timeline, double rateHz) {
    long first = Math.round(event.onset() * rateHz);
    long last = Math.max(first, Math.round((event.onset() + event.duration()) * rateHz) - 1);
    double before = lostBefore(first, timeline, rateHz);
    return new Event(
        event.onset() + before,
        event.duration() + lostBefore(last, timeline, rateHz) - before,
        event.label(),
        event.table(),
        event.columns());
  }

  private static double lostBefore(long sample, Timeline timeline, double rateHz) {
    long start = timeline.stretchAt(sample).start();
    return timeline.secondsAt(start) - start / rateHz;
  }

  /**
   * How well some elapsed onsets fit. One counts for them if it meets an event of the recording or
   * its own sample number, and against them if it falls where there is no sample.
   */
  private static long support(List<Event> events, Header header) {
    Timeline timeline = header.timeline();
    double slack = Repeats.slack(header.rateHz());
    NavigableSet<Double> own = new TreeSet<>(header.events().stream().map(Event::onset).toList());
    long support = 0;
    for (Event event : events) {
      double onset = event.onset();
      double sample = Fields.number(event.columns().getOrDefault("sample", ""));
      if (!own.subSet(onset - slack, true, onset + slack, true).isEmpty()
          || (sample >= 0 && Math.abs(timeline.secondsAt((long) sample) - onset) <= slack)) {
        support++;
      } else if (timeline.sampleAt(onset).isEmpty() && !Marks.isMark(event)) {
        support--;
      }
    }
    return support;
  }
}
