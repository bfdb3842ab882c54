package org.eegflow.filtering;

import org.eegflow.pipeline.step.Options;
import org.eegflow.pipeline.step.StepSpec;

/** The {@code highpass} step. */
public final class HighpassStep extends FilterStep {

  @Override
  public StepSpec spec() {
    return spec("highpass", "Butterworth high-pass.", CUTOFF, ORDER);
  }

  @Override
  void design(Options options, FilterDesign design) {
    design.highpass(options.get(ORDER), options.get(CUTOFF));
  }
}
