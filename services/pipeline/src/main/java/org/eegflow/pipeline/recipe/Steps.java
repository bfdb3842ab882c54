package org.eegflow.pipeline.recipe;

import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.ServiceLoader;
import org.eegflow.pipeline.step.Step;

/** Every step on the class path. */
public final class Steps {
  private static final Map<String, Step> BY_NAME = load();

  private Steps() {}

  /** By name, in the order of the services. */
  public static Map<String, Step> all() {
    return BY_NAME;
  }

  private static Map<String, Step> load() {
    Map<String, Step> steps = new LinkedHashMap<>();
    ServiceLoader.load(Step.class, Step.class.getClassLoader()).stream()
        .map(ServiceLoader.Provider::get)
        .sorted(Comparator.comparing(step -> step.spec().service()))
        .forEach(
            step -> {
              if (steps.put(step.spec().name(), step) != null) {
                throw new IllegalStateException("two steps are named " + step.spec().name());
              }
            });
    return Collections.unmodifiableMap(steps);
  }
}
