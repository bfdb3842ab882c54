package org.eegflow.windowing;

import static java.util.stream.Collectors.joining;
import static org.eegflow.dsp.internal.Checks.require;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.eegflow.dsp.internal.Numbers;
import org.eegflow.dsp.signal.EpochSet;
import org.eegflow.dsp.signal.Event;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Span;
import org.eegflow.dsp.signal.Timeline;
import org.eegflow.formats.internal.events.Repeats;
import org.eegflow.pipeline.Lines;
import org.eegflow.pipeline.cut.BadTime;
import org.eegflow.pipeline.cut.Grid;
import org.eegflow.pipeline.message.AuditEvent;
import org.eegflow.pipeline.step.SkipException;
import org.eegflow.pipeline.step.StepContext;

/** Decides which epochs a recording yields, and remembers why the others are dropped. */
final class EpochChoice {
  private static final int SHOWN = 10;
  private static final String OUTSIDE = "outside the recording";
  private static final String AT_GAP = "touching a gap";

  private final Header input;
  private final Timeline timeline;
  private final EpochShape shape;

  private final BadTime bad;

  /** What drops an epoch. A dropout that nobody marked only flags it. */
  private final BadTime dropping;

  private final List<EpochSet.Epoch> kept = new ArrayList<>();
  private final Map<String, List<Event>> dropped = new TreeMap<>();
  private final List<String> warnings = new ArrayList<>();

  EpochChoice(Header input, EpochShape shape, boolean dropBad) {
    this.input = input;
    this.shape = shape;

    timeline = input.timeline();
    bad = new BadTime(input);
    dropping = new BadTime(input, segment -> dropBad && !segment.reason().equals(BadTime.DROPOUT));
  }

  void addTimes(Grid grid, String label) {
    for (long index = 0; index < grid.count(); index++) {
      double seconds = grid.secondsAt(index);
      OptionalLong sample = timeline.sampleAt(seconds);
      add(
          new Event(
              sample.isPresent() ? timeline.secondsAt(sample.getAsLong()) : seconds, 0, label));
    }
  }

  /** An empty table name, no labels and an expected number of 0 each stand for any. */
  void addEvents(String table, List<String> labels, int expected) {
    List<Event> source =
        input.events().stream()
            .filter(event -> table.isEmpty() || event.table().equals(table))
            .toList();
    String where = table.isEmpty() ? "the recording" : table;
    Set<String> wanted = new LinkedHashSet<>(labels.stream().map(EpochChoice::spaced).toList());
    List<Event> chosen =
        source.stream()
            .filter(event -> wanted.isEmpty() || labelsOf(event).anyMatch(wanted::contains))
            .toList();
    List<String> found = source.stream().flatMap(EpochChoice::labelsOf).distinct().toList();
    found.forEach(wanted::remove);
    if (source.isEmpty() || !wanted.isEmpty()) {
      String problem =
          source.isEmpty()
              ? where + " has no events"
              : where
                  + " has no event labelled '"
                  + String.join("' or '", wanted)
                  + "'; its labels are "
                  + some(found, 40);
      require(
          !chosen.isEmpty() || !kept.isEmpty(),
          "%s%s",
          problem,
          source.isEmpty() && table.isEmpty()
              ? "; name a table, or cut at even times with every"
              : "");
      warnings.add(problem);
    }
    if (expected > 0 && !source.isEmpty() && chosen.size() != expected) {
      warnings.add(
          where
              + " is "
              + (chosen.size() < expected ? "short" : "long")
              + ": it has "
              + Lines.count(chosen.size(), "event")
              + ", and "
              + expected
              + " were expected");
    }
    chosen.forEach(this::add);
  }

  private static Stream<String> labelsOf(Event event) {
    return Repeats.labels(event).stream().map(EpochChoice::spaced);
  }

  /** BrainVision pads its labels: {@code S 1} has two spaces. */
  private static String spaced(String label) {
    return label.contains("  ") ? label.strip().replaceAll(" +", " ") : label.strip();
  }

  private void add(Event event) {
    OptionalLong sample = timeline.sampleAt(event.onset());
    if (sample.isEmpty()) {
      boolean inside = event.onset() > 0 && event.onset() < timeline.secondsAt(input.samples() - 1);
      drop(inside ? AT_GAP : OUTSIDE, event);
      return;
    }
    long start = sample.getAsLong() - shape.samplesBefore();
    Span span = new Span(start, start + shape.samples());
    Span stretch = timeline.stretchAt(sample.getAsLong());
    Optional<String> fault = bad.reasonAt(span);
    if (start < 0 || span.end() > input.samples()) {
      drop(OUTSIDE, event);
    } else if (start < stretch.start() || span.end() > stretch.end()) {
      drop(AT_GAP, event);
    } else if (dropping.touches(span)) {
      drop("touching a bad segment", event);
    } else {
      kept.add(
          new EpochSet.Epoch(
              start, event, fault.map(reason -> "bad segment: " + reason).orElse("")));
    }
  }

  private void drop(String reason, Event event) {
    dropped.computeIfAbsent(reason, key -> new ArrayList<>()).add(event);
  }

  /** The epochs that are kept. A recording with none is skipped. */
  EpochSet epochs() {
    if (kept.isEmpty()) {
      throw new SkipException(
          dropped.isEmpty()
              ? "the recording is too short for one epoch"
              : "no epoch is left: "
                  + dropped.entrySet().stream()
                      .map(e -> e.getValue().size() + " " + e.getKey())
                      .collect(joining(", ")));
    }
    return shape.with(kept);
  }

  void report(StepContext context) {
    context.audit(
        AuditEvent.Level.INFO,
        "epochs-cut",
        kept.size()
            + " epochs of "
            + shape.samples()
            + " samples, "
            + shape.samplesBefore()
            + " of them before the event",
        Map.of(
            "epochs", Integer.toString(kept.size()), "samples", Integer.toString(shape.samples())));
    warnings.forEach(warning -> context.warn("events-missing", warning));
    dropped.forEach((reason, events) -> report(context, "dropped", reason, events));
    List<Event> flagged =
        kept.stream().filter(epoch -> !epoch.flag().isEmpty()).map(EpochSet.Epoch::event).toList();
    if (!flagged.isEmpty()) {
      report(context, "flagged", "touching a bad segment", flagged);
    }
  }

  private static void report(StepContext context, String fate, String reason, List<Event> events) {
    List<String> names =
        events.stream()
            .map(event -> event.label() + " at " + Numbers.plain(event.onset()) + " s")
            .toList();
    context.audit(
        AuditEvent.Level.WARNING,
        "epochs-" + fate,
        fate
            + " "
            + events.size()
            + (events.size() == 1 ? " epoch " : " epochs ")
            + reason
            + ": "
            + some(names, SHOWN),
        Map.of(
            "reason",
            reason,
            "count",
            Integer.toString(events.size()),
            "events",
            String.join(", ", names)));
  }

  private static String some(List<String> items, int most) {
    return items.stream().limit(most).collect(joining(", "))
        + (items.size() > most ? " and " + (items.size() - most) + " more" : "");
  }
}
