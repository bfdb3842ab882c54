package org.eegflow.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.eegflow.pipeline.Json;
import org.eegflow.pipeline.job.Job;
import org.eegflow.pipeline.message.AuditEvent;
import org.eegflow.pipeline.message.Outcome;

/** A recording's audit.jsonl: one event a line. A later run adds to it and changes nothing. */
public final class AuditTrail {
  public static final String FILE = "audit.jsonl";

  private AuditTrail() {}

  /** The events of one run. */
  public record Run(List<AuditEvent> events) {

    public Optional<AuditEvent> last(String action) {
      return all(action).stream().reduce((earlier, later) -> later);
    }

    public List<AuditEvent> all(String action) {
      return events.stream().filter(event -> event.action().equals(action)).toList();
    }

    /** A detail of the last event with this action, or the empty string. */
    public String detail(String action, String name) {
      return last(action).map(event -> event.details().get(name)).orElse("");
    }

    public Outcome outcome() {
      return last(AuditEvent.ENDED)
          .map(AuditEvent::outcome)
          .orElse(Outcome.failed("it never ended"));
    }
  }

  /** Adds a run. Writing the same run again, as export may after a crash, replaces it. */
  static void append(Path recordingFolder, Job job, List<AuditEvent> events) throws IOException {
    Path file = recordingFolder.resolve(FILE);
    String mark = "\"run\":" + Json.write(job.runId());
    StringBuilder text = new StringBuilder();
    if (Files.exists(file)) {
      lines(file).stream()
          .filter(line -> !line.contains(mark))
          .forEach(line -> text.append(line).append('\n'));
    }
    for (AuditEvent event : events) {
      text.append(Json.write(event.toTree(job.id(), job.runId(), job.name(), job.submitter())))
          .append('\n');
    }
    SafeFiles.replace(file, text.toString().getBytes(UTF_8));
  }

  /** Reads the latest run from a recording's folder. */
  public static Run lastRun(Path recordingFolder) throws IOException {
    Path file = recordingFolder.resolve(FILE);
    List<String> lines = lines(file);
    Deque<AuditEvent> events = new ArrayDeque<>();
    String run = null;
    for (int i = lines.size() - 1; i >= 0; i--) {
      try {
        JsonNode line = Json.read(lines.get(i));
        if (run != null && !run.equals(line.path("run").asText())) {
          break;
        }
        run = line.path("run").asText();
        events.addFirst(event(line));
      } catch (IOException | IllegalArgumentException | DateTimeException e) {
        throw new IOException(file + " is damaged at line " + (i + 1), e);
      }
    }
    return new Run(List.copyOf(events));
  }

  private static List<String> lines(Path file) throws IOException {
    return new String(Files.readAllBytes(file), UTF_8)
        .lines()
        .filter(line -> !line.isBlank())
        .toList();
  }

  private static AuditEvent event(JsonNode line) {
    Map<String, String> details = new HashMap<>();
    line.path("details")
        .properties()
        .forEach(entry -> details.put(entry.getKey(), entry.getValue().asText()));
    return new AuditEvent(
        Instant.parse(line.path("time").asText()),
        line.path("stepNumber").asInt(),
        line.path("step").asText(),
        AuditEvent.Level.valueOf(line.path("level").asText().toUpperCase(Locale.ROOT)),
        line.path("action").asText(),
        line.path("message").asText(),
        details);
  }
}
