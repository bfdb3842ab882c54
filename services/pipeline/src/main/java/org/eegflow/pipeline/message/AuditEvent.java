package org.eegflow.pipeline.message;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.eegflow.pipeline.Json;
import org.eegflow.pipeline.step.Service;
import org.jspecify.annotations.Nullable;

/**
 * Something that happened to a job. Every log, summary and report is a view of these.
 *
 * @param stepNumber the step's place in the recipe, from 1; 0 for the job as a whole
 * @param step the step's name, or the service's for the job as a whole
 * @param action a stable word for programs
 * @param message a line for people
 */
public record AuditEvent(
    Instant time,
    int stepNumber,
    String step,
    Level level,
    String action,
    String message,
    Map<String, String> details)
    implements Result {

  /** Who submitted what. The first event of every run of a job. */
  public static final String SUBMITTED = "submitted";

  /** What ingestion found in the file. */
  public static final String READ = "read";

  /** A step or a part of one did not apply. */
  public static final String LEFT_OUT = "left-out";

  /** A step is through, with its resolved options and its duration. */
  public static final String STEP_FINISHED = "step-finished";

  /** What became of one window length. */
  public static final String WINDOWS = "windows";

  /** What export wrote. */
  public static final String WRITTEN = "written";

  /** The outcome. The last event of every run of a job. */
  public static final String ENDED = "ended";

  /** The detail that ties an event to one window length, and so to that length's log. */
  public static final String LENGTH = "length";

  /** The detail that holds done, skipped or failed. */
  public static final String STATE = "state";

  /** Keeps any event inside one Kafka record. */
  private static final int MOST_CHARACTERS = 16_000;

  public AuditEvent {
    time = time.truncatedTo(ChronoUnit.MILLIS);
    message = clip(message);
    Map<String, String> sorted = new TreeMap<>(details);
    sorted.replaceAll((key, value) -> clip(value));
    details = Collections.unmodifiableMap(sorted);
  }

  /** An event about the job as a whole, happening now. */
  public static AuditEvent ofJob(
      Service service, Level level, String action, String message, Map<String, String> details) {
    return new AuditEvent(Instant.now(), 0, service.id(), level, action, message, details);
  }

  /** The event that closes a run, and says whether an earlier run's files are still there. */
  public static AuditEvent ended(Outcome outcome, boolean earlierKept) {
    return ofJob(
        Service.EXPORT,
        outcome.state() == Outcome.State.FAILED ? Level.ERROR : Level.INFO,
        ENDED,
        outcome.state().id() + (outcome.reason().isEmpty() ? "" : ": " + outcome.reason()),
        Map.of(
            STATE,
            outcome.state().id(),
            "reason",
            outcome.reason(),
            "earlierResultsKept",
            Boolean.toString(earlierKept)));
  }

  /** What an {@link #ended} event says. */
  public Outcome outcome() {
    return Stream.of(Outcome.State.values())
        .filter(state -> state.id().equals(details.get(STATE)))
        .map(state -> new Outcome(state, details.getOrDefault("reason", "")))
        .findFirst()
        .orElse(Outcome.failed("its audit trail has no outcome"));
  }

  /**
   * The event as audit.jsonl has it, with the job that it belongs to. The detail {@code user} names
   * one who acted in the submitter's place.
   */
  public Map<String, @Nullable Object> toTree(
      String job, String run, String recording, String user) {
    return Json.object(
        "time",
        time,
        "job",
        job,
        "run",
        run,
        "recording",
        recording,
        "user",
        details.getOrDefault("user", user),
        "stepNumber",
        stepNumber,
        "step",
        step,
        "level",
        level.id(),
        "action",
        action,
        "message",
        message,
        "details",
        details);
  }

  private static String clip(String text) {
    return text.length() > MOST_CHARACTERS ? text.substring(0, MOST_CHARACTERS) + "..." : text;
  }

  /** How much attention an event deserves. */
  public enum Level {
    INFO,
    WARNING,
    ERROR;

    public String id() {
      return name().toLowerCase(Locale.ROOT);
    }
  }
}
