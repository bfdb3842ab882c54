package org.eegflow.cleaning;

import static org.eegflow.cleaning.Workpiece.text;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eegflow.dsp.clean.Mains;
import org.eegflow.dsp.internal.Numbers;
import org.eegflow.dsp.repair.Hum;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Span;
import org.eegflow.pipeline.step.Options;
import org.eegflow.pipeline.step.Service;
import org.eegflow.pipeline.step.StepSpec;

/** The {@code mains} step. */
public final class MainsStep extends CleaningStep {
  @Override
  public StepSpec spec() {
    return StepSpec.of(
        "mains",
        Service.CLEANING,
        "Follows the phase of the mains hum, and subtracts it and its harmonics from each channel.",
        ZaplineStep.MAINS);
  }

  @Override
  Optional<String> reasonToLeaveOut(Options options, Header input) {
    return Hum.harmonics(options.get(ZaplineStep.MAINS).orElse(50.0), input.rateHz()) < 1
        ? Optional.of("the mains does not lie 1 Hz or more below Nyquist, so it stays")
        : Optional.empty();
  }

  @Override
  long workingBytes(Options options, Header input) {
    return 6 * input.samples() * Double.BYTES + eegBytes(input) / 4;
  }

  @Override
  void clean(Options options, Workpiece work) {
    work.requireGoodChannels();
    float[][] rows = work.goodRows();
    List<Span> live = work.liveSpans();
    Optional<Double> given = options.get(ZaplineStep.MAINS);
    Optional<Double> found =
        given.or(
            () -> Mains.find(rows, work.rateHz(), live).filter(Mains::standsOut).map(Mains::hz));
    if (found.isEmpty()) {
      work.info("no-mains", "No hum stands out at 50 or 60 Hz, so none is removed", Map.of());
      return;
    }
    double hz = found.get();
    int harmonics = Hum.harmonics(hz, work.rateHz());
    work.context().note(ZaplineStep.MAINS_NOTE, new double[] {hz});
    work.change(() -> Hum.remove(rows, work.rateHz(), live, hz));
    work.info(
        "mains-removed",
        text(
            "Mains at %s Hz (%s) subtracted, with its multiples up to %s Hz",
            Numbers.plain(hz),
            given.isPresent() ? "given" : "found",
            Numbers.plain(harmonics * hz)),
        Map.of("mainsHz", Numbers.plain(hz), "harmonics", "" + harmonics));
  }
}
