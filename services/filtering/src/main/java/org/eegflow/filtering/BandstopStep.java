package org.eegflow.filtering;

import java.util.stream.DoubleStream;
import org.eegflow.dsp.internal.Numbers;
import org.eegflow.pipeline.step.Options;
import org.eegflow.pipeline.step.StepSpec;

/** The {@code bandstop} step. */
public final class BandstopStep extends FilterStep {

  @Override
  public StepSpec spec() {
    return spec(
        "bandstop",
        "Butterworth band-stop. If it reaches Nyquist it is left out, with a warning.",
        LOW,
        HIGH,
        ORDER);
  }

  @Override
  public void check(Options options) {
    checkBand(options);
  }

  @Override
  public boolean aimsAtMains(Options options) {
    return DoubleStream.of(50, 60).anyMatch(hz -> options.get(LOW) < hz && hz < options.get(HIGH));
  }

  @Override
  void design(Options options, FilterDesign design) {
    double low = options.get(LOW);
    double high = options.get(HIGH);
    String name = "the band-stop from " + Numbers.plain(low) + " to " + Numbers.plain(high) + " Hz";
    design.bandstop(name, options.get(ORDER), low, high);
  }
}
