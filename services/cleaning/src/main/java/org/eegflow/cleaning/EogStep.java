package org.eegflow.cleaning;

import static java.util.stream.Collectors.joining;
import static org.eegflow.cleaning.Workpiece.text;
import static org.eegflow.dsp.internal.Checks.require;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eegflow.dsp.clean.Regression;
import org.eegflow.dsp.filter.Butterworth;
import org.eegflow.dsp.filter.IirFilter;
import org.eegflow.dsp.filter.ZeroPhase;
import org.eegflow.dsp.internal.linalg.Mixing;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.ChannelType;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Span;
import org.eegflow.pipeline.step.Kind;
import org.eegflow.pipeline.step.Option;
import org.eegflow.pipeline.step.Options;
import org.eegflow.pipeline.step.ReviewRequest;
import org.eegflow.pipeline.step.Service;
import org.eegflow.pipeline.step.StepSpec;

/** The {@code eog} step. */
public final class EogStep extends CleaningStep {
  private static final double LEAST_RATE_HZ = 50;

  /** Above this an EOG lead holds more mains and muscle than eye, which it would put in the EEG. */
  private static final double LEAD_LOWPASS_HZ = 20;

  private static final Option<Boolean> SUBSPACE =
      Option.of(
          "subspace",
          Kind.FLAG,
          true,
          "Find blinks in a frontal channel, and remove their directions below 10 Hz.");
  private static final Option<List<Integer>> REJECT =
      Option.optional(
          "reject",
          Kind.whole(1, BlinkSubspace.CANDIDATES).list(),
          "The vectors of eog/components.json to remove, in place of those labelled eye.");
  private static final Option<Boolean> REVIEW =
      Option.of(
          ReviewRequest.OPTION,
          Kind.FLAG,
          false,
          "Wait for a person to confirm the blink vectors, in the console or with 'eegflow jobs review'.");
  private static final Option<String> DURING =
      Option.of(
          "during",
          Kind.choice("always", "blinks"),
          "always",
          "When the vectors are removed. always also takes the brain's slow activity along them.");
  private static final Option<Boolean> REGRESSION =
      Option.of("regression", Kind.FLAG, true, "Regress the EOG leads out of the EEG.");
  private static final Option<Double> HIGHPASS =
      Option.of(
          "highpass",
          Kind.NUMBER.where("a number from 0.01 to 5", hz -> hz >= 0.01 && hz <= 5),
          0.5,
          "Hz below which the regression leaves the signal alone.");

  @Override
  public StepSpec spec() {
    return StepSpec.of(
        "eog",
        Service.CLEANING,
        "Removes eye artifacts, by the subspace of the blinks and by regression on EOG leads.",
        SUBSPACE,
        REJECT,
        REVIEW,
        DURING,
        REGRESSION,
        HIGHPASS);
  }

  @Override
  public void check(Options options) {
    require(
        options.get(SUBSPACE) || options.find(REJECT).orElse(List.of()).isEmpty(),
        "reject names vectors of the blink subspace, so subspace must be true");
    require(
        options.get(SUBSPACE) || !options.get(REVIEW),
        "review is of the blink subspace, so subspace must be true");
  }

  @Override
  public Optional<String> reviewedOption(Options options) {
    return options.get(REVIEW) ? Optional.of(REJECT.name()) : Optional.empty();
  }

  @Override
  Optional<String> reasonToLeaveOut(Options options, Header input) {
    return input.rateHz() < LEAST_RATE_HZ
        ? Optional.of("eye artifacts are not removed at rates under 50 Hz")
        : Optional.empty();
  }

  /** A filtered copy, and a few rows beside it. */
  @Override
  long workingBytes(Options options, Header input) {
    return eegBytes(input) + input.samples() * Float.BYTES * (2 * BlinkSubspace.CANDIDATES + 16);
  }

  @Override
  void clean(Options options, Workpiece work) {
    work.requireGoodChannels();
    BlinkSubspace blinks = new BlinkSubspace(work, options.find(REJECT));
    Optional<BlinkSubspace.Directions> chosen =
        options.get(SUBSPACE) ? blinks.choose(options.get(REVIEW)) : Optional.empty();
    // Regressing second would put the leads' blinks back into the channels, upside down.
    work.change(
        () -> {
          if (options.get(REGRESSION)) {
            regress(options.get(HIGHPASS), work);
          }
          chosen.ifPresent(found -> blinks.remove(found, options.get(DURING).equals("always")));
        });
  }

  private static void regress(double highpassHz, Workpiece work) {
    Header header = work.header();
    int[] leads = header.rows(lead -> lead.type() == ChannelType.EOG && !header.isBad(lead));
    if (leads.length == 0) {
      work.leftOut("there is no EOG lead to regress on; select.as-eog names one");
      return;
    }
    Arrays.stream(leads).forEach(work::requireFinite);
    IirFilter highpass = Butterworth.highpass(5, highpassHz, work.rateHz());
    IirFilter lowpass = Butterworth.lowpass(4, LEAD_LOWPASS_HZ, work.rateHz());
    float[][] eyes = ZeroPhase.filtered(work.rows(leads), work.stretches(), highpass, lowpass);
    List<Span> fitOn = work.spansToFitOn();
    float[][] rows = work.goodRows();
    double[][] coefficients =
        Regression.coefficients(ZeroPhase.filtered(rows, work.stretches(), highpass), eyes, fitOn);
    Mixing.subtract(coefficients, eyes, rows);
    String labels = work.channels(leads).stream().map(Channel::label).collect(joining(","));
    double largest =
        Arrays.stream(coefficients).flatMapToDouble(Arrays::stream).map(Math::abs).max().orElse(0);
    work.info(
        "eog-regressed",
        text("Regressed on %s; the largest coefficient is %.2f", labels, largest),
        Map.of("leads", labels, "largestCoefficient", text("%.4f", largest)));
  }
}
