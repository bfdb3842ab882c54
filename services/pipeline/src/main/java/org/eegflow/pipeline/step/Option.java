package org.eegflow.pipeline.step;

import org.jspecify.annotations.Nullable;

/**
 * One option of a step.
 *
 * @param fallback the default as a YAML value (a number, text, boolean or list), or null for none
 */
public record Option<T>(
    String name, Kind<T> kind, @Nullable Object fallback, boolean required, String doc) {

  public static <T> Option<T> of(String name, Kind<T> kind, Object fallback, String doc) {
    return new Option<>(name, kind, fallback, false, doc);
  }

  public static <T> Option<T> required(String name, Kind<T> kind, String doc) {
    return new Option<>(name, kind, null, true, doc);
  }

  /** An option that may be left out; read it with {@link Options#find}. */
  public static <T> Option<T> optional(String name, Kind<T> kind, String doc) {
    return new Option<>(name, kind, null, false, doc);
  }
}
