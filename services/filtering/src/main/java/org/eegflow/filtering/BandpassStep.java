package org.eegflow.filtering;

import org.eegflow.pipeline.step.Options;
import org.eegflow.pipeline.step.StepSpec;

/** The {@code bandpass} step. */
public final class BandpassStep extends FilterStep {

  @Override
  public StepSpec spec() {
    return spec(
        "bandpass",
        "Butterworth band-pass. If it reaches Nyquist it becomes a high-pass, with a warning.",
        LOW,
        HIGH,
        ORDER);
  }

  @Override
  public void check(Options options) {
    checkBand(options);
  }

  @Override
  void design(Options options, FilterDesign design) {
    design.bandpass(options.get(ORDER), options.get(LOW), options.get(HIGH));
  }
}
