package org.eegflow.cleaning;

import static org.eegflow.cleaning.Workpiece.text;
import static org.eegflow.dsp.internal.Checks.require;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.eegflow.dsp.ica.Source;
import org.eegflow.dsp.internal.Numbers;
import org.eegflow.dsp.signal.Header;
import org.eegflow.pipeline.step.Kind;
import org.eegflow.pipeline.step.Option;
import org.eegflow.pipeline.step.Options;
import org.eegflow.pipeline.step.ReviewRequest;
import org.eegflow.pipeline.step.Service;
import org.eegflow.pipeline.step.StepSpec;

/** Splits the EEG into independent components, labels them, and removes the artifacts. */
public final class IcaStep extends CleaningStep {
  private static final double LOWEST_RATE_HZ = 40;

  static final Option<List<Integer>> REJECT =
      Option.optional(
          "reject",
          Kind.whole(1, 10_000).list(),
          "The components to remove, numbered from 1 as in the report, in place of those that the classifier proposes. [] removes none.");
  static final Option<Boolean> REVIEW =
      Option.of(
          ReviewRequest.OPTION,
          Kind.FLAG,
          false,
          "Wait for a person to choose the components, in the console or with 'eegflow jobs review'.");
  static final Option<List<String>> CLASSES =
      Option.of(
          "classes",
          Kind.choice(artifacts().toArray(String[]::new)).list(),
          artifacts(),
          "The labels whose components are proposed for removal.");
  static final Option<Double> THRESHOLD =
      Option.of(
          "threshold",
          Kind.SHARE,
          0,
          "A component is proposed only if its label scores at least this. At 0, the highest score decides.");
  static final Option<String> MODEL =
      Option.optional(
          "model",
          Kind.TEXT,
          "ICLabel's ONNX file, to label with in place of the built-in classifier. It needs the ONNX add-on.");
  static final Option<Boolean> FIT =
      Option.of(
          "fit",
          Kind.FLAG,
          true,
          "With false, uses the decomposition that the recording has from its EEGLAB file or an earlier ica step.");
  static final Option<Integer> COMPONENTS =
      Option.optional(
          "components",
          Kind.whole(2, 10_000),
          "Fits at most this many components, to the strongest principal ones. The default is the data's rank.");
  static final Option<Integer> SEED =
      Option.of("seed", Kind.whole(0, Integer.MAX_VALUE), 1, "Picks the fit's random start.");
  static final Option<Double> TOLERANCE =
      Option.of(
          "tolerance",
          Kind.POSITIVE,
          0.005,
          "The fit stops once no entry of the relative gradient is larger. The default is about the gradient's sampling noise; Picard's own is 1e-7.");
  static final Option<Integer> ITERATIONS =
      Option.of(
          "iterations",
          Kind.whole(1, 10_000),
          500,
          "Each of the fit's two passes stops after this many iterations at the latest.");

  @Override
  public StepSpec spec() {
    return StepSpec.of(
        "ica",
        Service.CLEANING,
        "Finds independent components by extended Infomax, labels them, and removes those from eyes, muscles, heart, mains or one channel.",
        REJECT,
        REVIEW,
        CLASSES,
        THRESHOLD,
        MODEL,
        FIT,
        COMPONENTS,
        SEED,
        TOLERANCE,
        ITERATIONS);
  }

  @Override
  public Optional<String> reviewedOption(Options options) {
    return options.get(REVIEW) ? Optional.of(REJECT.name()) : Optional.empty();
  }

  @Override
  Optional<String> reasonToLeaveOut(Options options, Header input) {
    // A model that cannot be used should fail the job before the slow steps, not after them.
    options.find(MODEL).ifPresent(ModelFile::find);
    if (input.rateHz() >= LOWEST_RATE_HZ) {
      return Optional.empty();
    }
    String reason =
        text(
            "ICA needs a rate of %.0f Hz or more, got %s Hz",
            LOWEST_RATE_HZ, Numbers.plain(input.rateHz()));
    requireNoneNamed(options, reason);
    return Optional.of(reason);
  }

  @Override
  long workingBytes(Options options, Header input) {
    return IcaRun.workingBytes(input);
  }

  @Override
  void clean(Options options, Workpiece work) {
    new IcaRun(options, work).run();
  }

  /** A person's choice of components must not be dropped with a mere warning. */
  static void requireNoneNamed(Options options, String reason) {
    require(
        options.find(REJECT).orElse(List.of()).isEmpty(),
        "ica.reject names components, but there are none: %s",
        reason);
  }

  private static List<String> artifacts() {
    return Stream.of(Source.values()).filter(Source::isArtifact).map(Source::id).toList();
  }
}
