package org.eegflow.cleaning;

import static org.eegflow.cleaning.Workpiece.text;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eegflow.dsp.repair.Heartbeats;
import org.eegflow.dsp.signal.ChannelType;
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
          "Without an ECG lead, the share of the time for which beats must follow at an even pace to count as a pulse.");

  @Override
  public StepSpec spec() {
    return StepSpec.of(
        "heart",
        Service.CLEANING,
        "Subtracts the mean heartbeat. An ECG lead times the beats; without one, they must show as a steady train of QRS complexes.",
        STEADY);
  }

  @Override
  boolean needsPositions(Workpiece work) {
    return work.leads(ChannelType.ECG).isEmpty();
  }

  @Override
  void repair(Options options, Workpiece work, List<Span> live) {
    float[][] rows = work.goodRows();
    Optional<Heartbeats> found = Optional.empty();
    String lead = "";
    for (Map.Entry<String, float[]> one : work.leads(ChannelType.ECG).entrySet()) {
      if (found.isEmpty()) {
        found = Heartbeats.ofLead(one.getValue(), rows, work.rateHz(), live);
        lead = found.isPresent() ? one.getKey() : "";
        if (found.isEmpty()) {
          work.info(
              "no-heart-in-lead",
              one.getKey() + " shows no heartbeats",
              Map.of("channel", one.getKey()));
        }
      }
    }
    if (found.isEmpty() && placed(work) >= FEW_CHANNELS) {
      found = Heartbeats.find(rows, work.rateHz(), live, positions(work), options.get(STEADY));
    }
    if (found.isEmpty()) {
      work.info("no-pulse", "No pulse stands out in the EEG, so nothing is removed", Map.of());
      return;
    }
    Heartbeats beats = found.get();
    if (lead.isEmpty() && beats.isLarge()) {
      work.change(beats::remove);
    } else {
      work.changeSurely(beats::remove);
    }
    work.metric("heart-rate", beats.perMinute(), "1/min");
    work.info(
        "heartbeats-removed",
        text(
            "Heartbeats subtracted: %d, at %.0f a minute%s",
            beats.count(), beats.perMinute(), lead.isEmpty() ? "" : ", timed by " + lead),
        Map.of(
            "beats",
            "" + beats.count(),
            "perMinute",
            text("%.1f", beats.perMinute()),
            "lead",
            lead));
  }
}
