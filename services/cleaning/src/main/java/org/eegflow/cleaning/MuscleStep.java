package org.eegflow.cleaning;

import static org.eegflow.cleaning.Workpiece.text;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eegflow.dsp.repair.Muscle;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Span;
import org.eegflow.pipeline.step.Kind;
import org.eegflow.pipeline.step.Option;
import org.eegflow.pipeline.step.Options;
import org.eegflow.pipeline.step.Service;
import org.eegflow.pipeline.step.StepSpec;

/** The {@code muscle} step. */
public final class MuscleStep extends RepairStep {
  private static final Option<Double> THRESHOLD =
      Option.of(
          "threshold",
          Kind.NUMBER.where("a number above 1", times -> times > 1),
          2.0,
          "A burst has this many times the usual power above 30 Hz.");
  private static final Option<Boolean> TENSION =
      Option.of(
          "tension",
          Kind.FLAG,
          true,
          "Whether steady tension is removed too. That also weakens steady gamma activity.");

  @Override
  public StepSpec spec() {
    return StepSpec.of(
        "muscle",
        Service.CLEANING,
        "Removes muscle bursts and tension with a multi-channel Wiener filter for each band.",
        THRESHOLD,
        TENSION);
  }

  @Override
  Optional<String> reasonToLeaveOut(Options options, Header input) {
    return input.rateHz() < Muscle.LOWEST_RATE_HZ
        ? Optional.of(
            text(
                "muscle is told by its fast part, which needs a rate of %.0f Hz or more",
                Muscle.LOWEST_RATE_HZ))
        : Optional.empty();
  }

  @Override
  void repair(Options options, Workpiece work, List<Span> live) {
    Muscle muscle = new Muscle(work.goodRows(), work.rateHz(), live, options.get(THRESHOLD));
    boolean tension =
        options.get(TENSION) && work.goodIndices().length >= Muscle.FEWEST_FOR_TENSION;
    if (options.get(TENSION) && !tension) {
      work.leftOut(
          text(
              "with under %d good channels, steady tension cannot be told from the brain, and stays",
              Muscle.FEWEST_FOR_TENSION));
    }
    work.change(() -> muscle.remove(tension));
    List<Span> bursts = muscle.bursts();
    double seconds = publishRepairs(work, Map.of("burst", bursts));
    work.info(
        "muscle-removed",
        text(
            "Muscle bursts removed: %d, %.1f s in all; steady tension %s",
            bursts.size(), seconds, tension ? "removed" : "kept"),
        Map.of("bursts", "" + bursts.size(), "seconds", text("%.3f", seconds)));
  }
}
