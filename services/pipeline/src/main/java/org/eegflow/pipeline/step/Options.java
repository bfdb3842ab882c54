package org.eegflow.pipeline.step;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/**
 * The checked options of one step in a recipe.
 *
 * @param values as YAML values, with those defaults filled in that {@link Option#travels travel}
 */
public record Options(Map<String, Object> values) {

  public Options {
    values = Collections.unmodifiableMap(new LinkedHashMap<>(values));
  }

  /** The value of an option that is required or has a default. */
  public <T> T get(Option<T> option) {
    return find(option).orElseThrow();
  }

  public <T> Optional<T> find(Option<T> option) {
    return Optional.ofNullable(values.getOrDefault(option.name(), option.fallback()))
        .map(option.kind()::read);
  }
}
