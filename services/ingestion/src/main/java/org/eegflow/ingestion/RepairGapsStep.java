package org.eegflow.ingestion;

import org.eegflow.dsp.signal.Header;
import org.eegflow.pipeline.step.Kind;
import org.eegflow.pipeline.step.Length;
import org.eegflow.pipeline.step.Option;
import org.eegflow.pipeline.step.Options;
import org.eegflow.pipeline.step.Plan;
import org.eegflow.pipeline.step.Service;
import org.eegflow.pipeline.step.Step;
import org.eegflow.pipeline.step.StepSpec;

/** The {@code repair-gaps} step. */
public final class RepairGapsStep implements Step {
  private static final Option<Length> LONGEST =
      Option.of(
          "longest",
          Kind.LENGTH_OF_TIME,
          "10s",
          "A longer run of missing samples skips the recording. In a live feed it becomes a gap.");
  private static final Option<Double> MISSING_SHARE =
      Option.of(
          "missing-share",
          Kind.SHARE,
          0.1,
          "A larger missing share of any channel skips the recording.");

  @Override
  public StepSpec spec() {
    return StepSpec.of(
        "repair-gaps",
        Service.INGESTION,
        "Interpolates runs of missing (NaN) samples linearly, and holds the nearest value at the ends.",
        LONGEST,
        MISSING_SHARE);
  }

  @Override
  public Plan plan(Options options, Header input) {
    return Plan.streaming(
        input,
        context -> new GapRepair(input, options.get(LONGEST), options.get(MISSING_SHARE), context));
  }
}
