package org.eegflow.pipeline.recipe;

import static org.eegflow.dsp.internal.Checks.require;

import org.eegflow.dsp.signal.Header;
import org.eegflow.pipeline.step.Options;
import org.eegflow.pipeline.step.Plan;
import org.eegflow.pipeline.step.Step;

/** A step with its options. */
public record RecipeStep(Step step, Options options) {

  public String name() {
    return step.spec().name();
  }

  /** See {@link Step#plan}. */
  public Plan plan(Header input) {
    require(
        input.hasRate() || !step.spec().needsRate(),
        "needs the sampling rate, and the file states none; give it with --fs HZ");
    Plan plan = step.plan(options, input);
    require(
        !(plan instanceof Plan.Whole && input.isLive()),
        "needs the whole recording, so it cannot run on a live feed");
    return plan;
  }
}
