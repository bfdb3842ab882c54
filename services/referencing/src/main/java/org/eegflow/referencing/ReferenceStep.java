package org.eegflow.referencing;

import static org.eegflow.dsp.internal.Checks.require;

import java.util.List;
import java.util.stream.Stream;
import org.eegflow.dsp.reference.Bipolar;
import org.eegflow.dsp.reference.Montage;
import org.eegflow.dsp.reference.Reference;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Position;
import org.eegflow.dsp.signal.ReferenceState;
import org.eegflow.pipeline.step.Kind;
import org.eegflow.pipeline.step.Option;
import org.eegflow.pipeline.step.Options;
import org.eegflow.pipeline.step.Plan;
import org.eegflow.pipeline.step.Service;
import org.eegflow.pipeline.step.Step;
import org.eegflow.pipeline.step.StepSpec;

/** The {@code reference} step. */
public final class ReferenceStep implements Step {
  private static final String AVERAGE = "average";
  private static final Kind<List<String>> SOME_CHANNELS =
      Kind.CHANNELS.where(
          "one or more channels, such as [A1, A2]",
          list -> list.stream().anyMatch(item -> !item.isBlank()));

  private static final Option<List<String>> TO =
      Option.of(
          "to",
          SOME_CHANNELS,
          AVERAGE,
          "average, or the channels whose mean becomes the reference. Known bad channels stay out of an average.");
  private static final Option<List<String>> EXCLUDE =
      Option.optional(
          "exclude",
          Kind.CHANNELS,
          "Channels left untouched and out of the average, as those that are not EEG always are.");
  private static final Option<Boolean> KEEP =
      Option.of("keep", Kind.FLAG, false, "Whether the channels named in to are kept.");
  private static final Option<String> RESTORE =
      Option.optional(
          "restore",
          Kind.TEXT.where("a channel's label", label -> !label.isEmpty()),
          "The recording's own reference electrode, added as the last channel unless it is there.");
  private static final Option<Position> POSITION =
      Option.optional(
          "position",
          Kind.NUMBER
              .list()
              .where("three numbers, [x, y, z]", xyz -> xyz.size() == 3)
              .map(xyz -> Position.towards(xyz.get(0), xyz.get(1), xyz.get(2))),
          "Where the restored electrode lies: x right, y nose, z up, in any unit. By default its standard site.");
  private static final Option<List<String>> BIPOLAR =
      Option.optional(
          "bipolar",
          SOME_CHANNELS,
          "double-banana, or pairs such as [Fp1-F7, F7-T7], in place of a common reference.");
  private static final Option<Boolean> SAVE =
      Option.of("save", Kind.FLAG, false, "Whether the removed signal is saved, as reference.npy.");

  @Override
  public StepSpec spec() {
    return StepSpec.of(
            "reference",
            Service.REFERENCING,
            "Changes the reference, as EEGLAB's reref, or makes a bipolar montage. An ICA decomposition is converted.",
            TO,
            EXCLUDE,
            KEEP,
            RESTORE,
            POSITION,
            BIPOLAR,
            SAVE)
        .withoutRate();
  }

  @Override
  public void check(Options options) {
    require(
        options.find(POSITION).isEmpty() || options.find(RESTORE).isPresent(),
        "position places a restored electrode, so it needs restore");
    boolean common =
        !isAverage(options)
            || options.find(EXCLUDE).isPresent()
            || options.find(RESTORE).isPresent()
            || options.get(KEEP)
            || options.get(SAVE);
    require(
        options.find(BIPOLAR).isEmpty() || !common,
        "bipolar takes no other option; use two reference steps to do both");
  }

  @Override
  public Plan plan(Options options, Header input) {
    if (input.reference().kind() == ReferenceState.Kind.BIPOLAR
        && isAverage(options)
        && options.find(BIPOLAR).isEmpty()) {
      return Plan.headerOnly(
          input,
          context ->
              context.warn(
                  "reference-bipolar",
                  "the average reference is left out, as the channels are bipolar pairs, which it would mix; the results are of those pairs"));
    }
    Montage montage =
        options
            .find(BIPOLAR)
            .map(pairs -> bipolar(pairs, input))
            .orElseGet(() -> reference(options).of(input));
    if (isAverage(options) && montage.sources().size() == 1) {
      return Plan.leftOut(
          input,
          "the average reference is left out, as it would turn its only channel, "
              + montage.sources().get(0)
              + ", into zeros");
    }
    return Plan.streaming(
        montage.header(), context -> new Referencer(montage, input, options.get(SAVE), context));
  }

  private static boolean isAverage(Options options) {
    List<String> to = options.get(TO);
    return to.size() == 1 && to.get(0).equalsIgnoreCase(AVERAGE);
  }

  private static Montage bipolar(List<String> items, Header input) {
    List<String> pairs = items.stream().flatMap(item -> Stream.of(item.split(",", -1))).toList();
    return pairs.size() == 1 && pairs.get(0).equalsIgnoreCase("double-banana")
        ? Bipolar.doubleBanana(input)
        : Bipolar.pairs(input, pairs);
  }

  private static Reference reference(Options options) {
    Reference to =
        isAverage(options)
            ? Reference.average()
            : Reference.to(options.get(TO).toArray(String[]::new));
    Reference chosen =
        (options.get(KEEP) ? to.keeping() : to)
            .excluding(options.find(EXCLUDE).orElse(List.of()).toArray(String[]::new));
    return options
        .find(RESTORE)
        .map(label -> chosen.restoring(label, options.find(POSITION).orElse(null)))
        .orElse(chosen);
  }
}
