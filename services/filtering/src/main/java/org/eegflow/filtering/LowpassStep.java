package org.eegflow.filtering;

import org.eegflow.pipeline.step.Options;
import org.eegflow.pipeline.step.StepSpec;

/** The {@code lowpass} step. */
public final class LowpassStep extends FilterStep {

  @Override
  public StepSpec spec() {
    return spec(
        "lowpass",
        "Butterworth low-pass. At or above Nyquist it is left out, with a warning.",
        CUTOFF,
        ORDER);
  }

  @Override
  void design(Options options, FilterDesign design) {
    design.lowpass(options.get(ORDER), options.get(CUTOFF));
  }
}
