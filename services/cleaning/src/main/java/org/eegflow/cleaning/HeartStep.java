package org.eegflow.cleaning;

import static org.eegflow.cleaning.Workpiece.text;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eegflow.dsp.repair.Heartbeats;
import org.eegflow.dsp.signal.Span;
import org.eegflow.pipeline.step.Kind;
import org.eegflow.pipeline.step.Option;
import org.eegflow.pipeline.step.Options;
import org.eegflow.pipeline.step.Service;
import org.eegflow.pipeline.step.StepSpec;

/** The {@code heart} step. */
public final class HeartStep extends RepairStep {
  private static final Option<Double> STEADY =
      Option.of(
          "steady",
          Kind.SHARE,
          0.4,
          "The share of the time for which beats must follow at an even pace to count as a pulse.");

  @Override
  public StepSpec spec() {
    return StepSpec.of(
        "heart",
        Service.CLEANING,
        "Finds heartbeats in the EEG and subtracts their mean. It needs no ECG lead.",
        STEADY);
  }

  @Override
  boolean needsPositions() {
    return true;
  }

  @Override
  void repair(Options options, Workpiece work, List<Span> live) {
    Optional<Heartbeats> found =
        Heartbeats.find(work.goodRows(), work.rateHz(), live, positions(work))
            .filter(beats -> beats.steadyShare() > options.get(STEADY));
    if (found.isEmpty()) {
      work.info("no-pulse", "No pulse stands out in the EEG, so nothing is removed", Map.of());
      return;
    }
    Heartbeats beats = found.get();
    work.change(beats::remove);
    work.metric("heart-rate", beats.perMinute(), "1/min");
    work.info(
        "heartbeats-removed",
        text("Heartbeats subtracted: %d, at %.0f a minute", beats.count(), beats.perMinute()),
        Map.of("beats", "" + beats.count(), "perMinute", text("%.1f", beats.perMinute())));
  }
}
