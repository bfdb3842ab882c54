package org.eegflow.export;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.eegflow.pipeline.Lines;
import org.eegflow.pipeline.message.AuditEvent;
import org.eegflow.pipeline.message.Outcome;

/** processing_summary.txt: a line for each recording and window length. */
final class Summary {
  private Summary() {}

  private record Line(String name, String length, String state, String detail) {}

  static String of(Map<String, AuditTrail.Run> runs, List<String> notes) {
    List<Line> lines =
        new ArrayList<>(List.of(new Line("recording", "window", "state", "details")));
    runs.forEach((name, run) -> addLines(name, run, lines));
    int nameWidth = lines.stream().mapToInt(line -> line.name().length()).max().orElseThrow();
    int lengthWidth = lines.stream().mapToInt(line -> line.length().length()).max().orElseThrow();
    String layout = "%-" + nameWidth + "s  %-" + lengthWidth + "s  %-7s  %s";
    StringBuilder text = new StringBuilder();
    for (Line line : lines) {
      String row =
          String.format(
              Locale.ROOT, layout, line.name(), line.length(), line.state(), line.detail());
      text.append(Lines.oneLine(row).stripTrailing()).append('\n');
    }
    text.append(notes.isEmpty() ? "" : "\n");
    notes.forEach(note -> text.append(Lines.oneLine(note)).append('\n'));
    return text.toString();
  }

  private static void addLines(String name, AuditTrail.Run run, List<Line> lines) {
    Outcome outcome = run.outcome();
    Optional<AuditEvent> written = run.last(AuditEvent.WRITTEN);
    boolean kept = run.detail(AuditEvent.ENDED, "earlierResultsKept").equals("true");
    String detail =
        outcome.isDone()
            ? written.map(AuditEvent::message).orElse("")
            : outcome.reason() + (kept ? " (the files here are an earlier run's)" : "");
    lines.add(new Line(name, "-", outcome.state().id(), detail));
    for (AuditEvent event :
        written.isPresent() ? run.all(AuditEvent.WINDOWS) : List.<AuditEvent>of()) {
      Map<String, String> details = event.details();
      lines.add(
          new Line(
              name,
              details.getOrDefault(AuditEvent.LENGTH, ""),
              details.getOrDefault(AuditEvent.STATE, ""),
              event.message()));
    }
  }
}
