package org.eegflow.cli;

import java.time.Duration;
import org.eegflow.pipeline.step.Kind;

/** Reads command-line values as recipes read theirs, with the same messages and suggestions. */
public final class Arguments {
  private Arguments() {}

  public static <T> T read(String option, Kind<T> kind, Object value) {
    try {
      return kind.read(value);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(option + " " + e.getMessage(), e);
    }
  }

  /** Reads {@code 60s}, {@code 2min} and the like. */
  public static Duration duration(String option, String text) {
    return Duration.ofMillis(Math.round(1000 * read(option, Kind.LENGTH_OF_TIME, text).seconds()));
  }
}
