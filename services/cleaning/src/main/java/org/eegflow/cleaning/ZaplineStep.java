package org.eegflow.cleaning;

import static java.util.stream.Collectors.joining;
import static org.eegflow.cleaning.Workpiece.text;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eegflow.dsp.clean.Mains;
import org.eegflow.dsp.clean.Zapline;
import org.eegflow.dsp.internal.Numbers;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Span;
import org.eegflow.pipeline.step.Kind;
import org.eegflow.pipeline.step.Option;
import org.eegflow.pipeline.step.Options;
import org.eegflow.pipeline.step.Service;
import org.eegflow.pipeline.step.StepSpec;

/** The {@code zapline} step. */
public final class ZaplineStep extends CleaningStep {
  /** The note that tells later steps the mains frequency. */
  static final String MAINS_NOTE = "mains";

  static final Option<Optional<Double>> MAINS =
      Option.of(
          "mains",
          orAuto(Kind.NUMBER.where("a frequency of 10 Hz or more", hz -> hz >= 10)),
          "auto",
          "The mains frequency in Hz; auto takes the stronger of 50 and 60.");
  private static final Option<Optional<Integer>> COMPONENTS =
      Option.of(
          "components", orAuto(Kind.whole(1, 1000)), "auto", "How many components to remove.");
  private static final Option<String> RULE =
      Option.of(
          "rule",
          Kind.choice("peak", "score"),
          "peak",
          "How auto counts. peak takes the components with hum 3 dB above the background, up to a"
              + " third of all; score takes those down to 0.01 of the first, which is often half.");
  private static final Option<Zapline.Variant> VARIANT =
      Option.of(
          "variant",
          Kind.choice(Zapline.Variant.class),
          "published",
          "published is NoiseTools' nt_zapline; source centres the average and uses 5 s frames.");

  @Override
  public StepSpec spec() {
    return StepSpec.of(
        "zapline",
        Service.CLEANING,
        "Removes mains hum by its spatial pattern, without a notch in the spectrum.",
        MAINS,
        COMPONENTS,
        RULE,
        VARIANT);
  }

  @Override
  Optional<String> reasonToLeaveOut(Options options, Header input) {
    double nyquist = input.rateHz() / 2;
    if (options.get(MAINS).orElse(50.0) >= nyquist) {
      return Optional.of(
          "the mains does not lie below Nyquist (" + Numbers.plain(nyquist) + " Hz), so it stays");
    }
    return input.timeline().stretches().stream().anyMatch(span -> span.length() >= 4 * nyquist)
        ? Optional.empty()
        : Optional.of("the mains stays: Zapline needs 2 s of signal without a gap");
  }

  /** The remainder, and at worst as many components again. */
  @Override
  long workingBytes(Options options, Header input) {
    // The signal without its smooth part, and a few components of that.
    return eegBytes(input) * 5 / 4;
  }

  @Override
  void clean(Options options, Workpiece work) {
    work.requireGoodChannels();
    float[][] rows = work.goodRows();
    List<Span> fitOn = work.spansToFitOn();
    Optional<Double> given = options.get(MAINS);
    Optional<Double> hz =
        given.or(
            () -> Mains.find(rows, work.rateHz(), fitOn).filter(Mains::standsOut).map(Mains::hz));
    if (hz.isEmpty()) {
      work.leftOut("no hum stands out at 50 or 60 Hz; set zapline.mains to remove it all the same");
      return;
    }
    work.context().note(MAINS_NOTE, new double[] {hz.get()});
    if (rows.length < 2) {
      work.leftOut("the mains stays: Zapline needs 2 good channels; use a notch step instead");
      return;
    }
    Zapline zapline =
        new Zapline(rows, work.rateHz(), work.stretches(), hz.get(), options.get(VARIANT));
    int wanted =
        options
            .get(COMPONENTS)
            .orElse(
                options.get(RULE).equals("peak") ? zapline.countByPeak() : zapline.countByScore());
    int count = Math.min(wanted, zapline.scores().length - 1);
    if (count < wanted) {
      work.context()
          .warn(
              "count-lowered",
              text("%d components are removed instead of %d, so that one is left", count, wanted));
    }
    if (count > 0) {
      work.change(() -> zapline.remove(count, fitOn));
    }
    work.info(
        "mains-removed",
        text(
            "Mains at %s Hz (%s): %d of %d components removed",
            Numbers.plain(hz.get()),
            given.isPresent() ? "given" : "found",
            count,
            zapline.scores().length),
        Map.of(
            "mainsHz", Numbers.plain(hz.get()),
            "removed", Integer.toString(count),
            "scores",
                Arrays.stream(zapline.scores())
                    .mapToObj(s -> text("%.4f", s))
                    .collect(joining(","))));
  }

  /** Empty stands for auto. */
  private static <T> Kind<Optional<T>> orAuto(Kind<T> kind) {
    Kind<T> named = new Kind<>("auto or " + kind.description(), kind.reader());
    return new Kind<>(
        named.description(),
        value ->
            value.toString().strip().equalsIgnoreCase("auto")
                ? Optional.empty()
                : Optional.of(named.read(value)));
  }
}
