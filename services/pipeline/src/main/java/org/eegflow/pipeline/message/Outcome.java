package org.eegflow.pipeline.message;

import java.util.Locale;

/**
 * Where a job stands.
 *
 * @param reason why it was skipped, failed or waits; otherwise empty
 */
public record Outcome(State state, String reason) {
  public static final Outcome DONE = new Outcome(State.DONE, "");

  /** Keeps a job's status inside one Kafka record. */
  private static final int MOST_CHARACTERS = 4000;

  public Outcome {
    reason =
        reason.length() > MOST_CHARACTERS ? reason.substring(0, MOST_CHARACTERS) + "..." : reason;
  }

  public static Outcome failed(String reason) {
    return new Outcome(State.FAILED, reason);
  }

  public static Outcome skipped(String reason) {
    return new Outcome(State.SKIPPED, reason);
  }

  public boolean isDone() {
    return state == State.DONE;
  }

  /** A job is queued, runs, may wait for a person and run again, and ends in one of three ways. */
  public enum State {
    QUEUED,
    RUNNING,
    AWAITING_REVIEW,
    DONE,
    SKIPPED,
    FAILED;

    /** The name in results and topics. */
    public String id() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public static State of(String id) {
      return valueOf(id.toUpperCase(Locale.ROOT).replace('-', '_'));
    }

    /** Whether the services have nothing more to do until someone acts. */
    public boolean isAtRest() {
      return this != QUEUED && this != RUNNING;
    }
  }
}
