package org.eegflow.pipeline.step;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One option of a step.
 *
 * @param fallback the default as a YAML value (a number, text, boolean or list), or null for none
 * @param added whether it came after its step was released; see {@link #added(String, Kind, Object,
 *     String)}
 */
public record Option<T>(
    String name,
    Kind<T> kind,
    @Nullable Object fallback,
    boolean required,
    boolean added,
    String doc) {

  public static <T> Option<T> of(String name, Kind<T> kind, Object fallback, String doc) {
    return new Option<>(name, kind, fallback, false, false, doc);
  }

  /**
   * An option with a default, for a step that was released without it. While it has that default it
   * stays out of the recipe, so that jobs keep their ids and an older service can still take them.
   */
  public static <T> Option<T> added(String name, Kind<T> kind, Object fallback, String doc) {
    return new Option<>(name, kind, fallback, false, true, doc);
  }

  public static <T> Option<T> required(String name, Kind<T> kind, String doc) {
    return new Option<>(name, kind, null, true, false, doc);
  }

  /** An option that may be left out; read it with {@link Options#find}. */
  public static <T> Option<T> optional(String name, Kind<T> kind, String doc) {
    return new Option<>(name, kind, null, false, false, doc);
  }

  /** Whether a valid YAML value is written into the recipe that travels and is hashed. */
  public boolean travels(Object value) {
    return !added || fallback == null || !Objects.deepEquals(kind.read(value), kind.read(fallback));
  }
}
