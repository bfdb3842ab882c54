package org.eegflow.pipeline.step;

import java.util.List;

/**
 * What recipes, messages and the reference page say about a step.
 *
 * @param needsRate false for a step that works on a table with no sampling rate
 */
public record StepSpec(
    String name, Service service, String summary, List<Option<?>> options, boolean needsRate) {

  public static StepSpec of(String name, Service service, String summary, Option<?>... options) {
    return new StepSpec(name, service, summary, List.of(options), true);
  }

  public StepSpec withoutRate() {
    return new StepSpec(name, service, summary, options, false);
  }
}
