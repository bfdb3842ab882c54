package org.eegflow.filtering;

import java.util.List;
import org.eegflow.dsp.internal.Numbers;
import org.eegflow.pipeline.step.Kind;
import org.eegflow.pipeline.step.Option;
import org.eegflow.pipeline.step.Options;
import org.eegflow.pipeline.step.StepSpec;

/** The {@code notch} step. */
public final class NotchStep extends FilterStep {
  private static final Option<List<Double>> FREQUENCIES =
      Option.required(
          "frequencies",
          Kind.POSITIVE.list(),
          "The centres in Hz. The notches run one after another.");
  private static final Option<Double> QUALITY =
      Option.of(
          "q",
          Kind.NUMBER.where("a number from 1 to 10000", q -> q >= 1 && q <= 10_000),
          75,
          "The centre divided by the width.");

  @Override
  public StepSpec spec() {
    return spec(
        "notch",
        "Narrow order-2 Butterworth band-stops. One that reaches Nyquist is left out, with a warning.",
        FREQUENCIES,
        QUALITY);
  }

  @Override
  public boolean aimsAtMains(Options options) {
    return true;
  }

  @Override
  void design(Options options, FilterDesign design) {
    for (double hz : options.get(FREQUENCIES)) {
      double half = hz / options.get(QUALITY) / 2;
      design.bandstop("the notch at " + Numbers.plain(hz) + " Hz", 2, hz - half, hz + half);
    }
  }
}
