package org.eegflow.pipeline.run;

import java.util.function.Function;
import org.eegflow.dsp.signal.Header;
import org.eegflow.pipeline.step.Plan;
import org.jspecify.annotations.Nullable;

/**
 * A place in a chain: a recipe's step, or an observer that the pipeline adds.
 *
 * @param key names its state, so it must not change between releases
 * @param number the step's place in the recipe, from 1
 * @param occurrence its place among the recipe's steps of that name, from 1
 * @param options the step's options as JSON; null for an observer, which reports no duration
 */
record Slot(
    String key,
    int number,
    String name,
    int occurrence,
    @Nullable String options,
    Function<Header, Plan> planner) {

  static Slot observer(String key, int number, String name, Function<Header, Plan> planner) {
    return new Slot(key, number, name, 1, null, planner);
  }

  Plan plan(Header input) {
    try {
      return planner.apply(input);
    } catch (RuntimeException e) {
      throw StepFault.of(name, e);
    }
  }
}
