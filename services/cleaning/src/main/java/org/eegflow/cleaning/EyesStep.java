package org.eegflow.cleaning;

import static org.eegflow.cleaning.Workpiece.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.eegflow.dsp.repair.EyeRules;
import org.eegflow.dsp.repair.Eyes;
import org.eegflow.dsp.signal.ChannelType;
import org.eegflow.dsp.signal.Span;
import org.eegflow.pipeline.step.Kind;
import org.eegflow.pipeline.step.Option;
import org.eegflow.pipeline.step.Options;
import org.eegflow.pipeline.step.Service;
import org.eegflow.pipeline.step.StepSpec;

/** The {@code eyes} step. */
public final class EyesStep extends RepairStep {
  private static final Option<Double> THRESHOLD =
      Option.of(
          "threshold",
          Kind.POSITIVE,
          2.0,
          "The eyes' signal is removed where it has this many times the power that the brain leaks into it.");

  @Override
  public StepSpec spec() {
    return StepSpec.of(
        "eyes",
        Service.CLEANING,
        "Removes blinks and glances, only when and in the bands where they stand out. EOG leads help, and are not needed.",
        THRESHOLD);
  }

  @Override
  boolean needsPositions(Workpiece work) {
    return true;
  }

  @Override
  void repair(Options options, Workpiece work, List<Span> live) {
    if (!Eyes.canJudge(positions(work))) {
      work.leftOut(
          "it needs good electrodes on the forehead and behind it, to tell the eyes from the brain");
      return;
    }
    if (live.stream().noneMatch(span -> span.length() >= work.rateHz())) {
      work.leftOut("it needs stretches of 1 s or more, to see a blink whole");
      return;
    }
    float[][] leads = work.leads(ChannelType.EOG).values().toArray(float[][]::new);
    Eyes eyes = new Eyes(work.goodRows(), leads, work.rateHz(), live, positions(work));
    List<Span> changed = new ArrayList<>();
    work.change(() -> changed.addAll(eyes.remove(options.get(THRESHOLD))));
    double seconds = publishRepairs(work, Map.of("eyes", changed));
    if (eyes.blinksPerMinute() > EyeRules.USUAL.mostPerMinute()) {
      work.doubt(
          text(
              "removed %.0f blinks a minute, which is as often as periodic discharges come",
              eyes.blinksPerMinute()),
          changed);
    }
    String found = String.join(" and ", eyes.movements());
    work.info(
        "eyes-removed",
        found.isEmpty()
            ? "No blinks or glances stand out, so nothing is removed"
            : text("Found %s; removed at %d places, %.1f s in all", found, changed.size(), seconds),
        Map.of(
            "found",
            String.join(",", eyes.movements()),
            "count",
            "" + changed.size(),
            "seconds",
            text("%.3f", seconds)));
  }
}
