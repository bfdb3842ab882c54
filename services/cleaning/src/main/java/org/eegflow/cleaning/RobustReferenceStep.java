package org.eegflow.cleaning;

import static java.util.stream.Collectors.joining;
import static org.eegflow.cleaning.Workpiece.text;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.eegflow.dsp.clean.ChannelFault;
import org.eegflow.dsp.clean.PrepLimits;
import org.eegflow.dsp.clean.RobustReference;
import org.eegflow.dsp.clean.SphericalSpline;
import org.eegflow.dsp.filter.Butterworth;
import org.eegflow.dsp.filter.ZeroPhase;
import org.eegflow.dsp.internal.linalg.Mixing;
import org.eegflow.dsp.internal.sites.Lead;
import org.eegflow.dsp.reference.Reference;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.ReferenceState;
import org.eegflow.dsp.signal.Span;
import org.eegflow.dsp.signal.Spans;
import org.eegflow.pipeline.step.Kind;
import org.eegflow.pipeline.step.Option;
import org.eegflow.pipeline.step.Options;
import org.eegflow.pipeline.step.Service;
import org.eegflow.pipeline.step.SkipException;
import org.eegflow.pipeline.step.StepSpec;

/** The {@code robust-reference} step. */
public final class RobustReferenceStep extends CleaningStep {
  private static final PrepLimits PREP = PrepLimits.DEFAULT;
  private static final double DETECTION_HIGHPASS_HZ = 1;

  private static final Option<List<ChannelFault>> TESTS =
      Option.of(
          "tests",
          Kind.choice(ChannelFault.class).list(),
          List.of("deviation", "noise", "correlation", "ransac"),
          "The tests that run. Flat channels are always found.");
  private static final Option<Double> DEVIATION =
      Option.of(
          "deviation", Kind.POSITIVE, PREP.deviationZ(), "The robust z-score of a bad amplitude.");
  private static final Option<Double> NOISE =
      Option.of("noise", Kind.POSITIVE, PREP.noiseZ(), "That of too much signal above 50 Hz.");
  private static final Option<Double> CORRELATION =
      Option.of(
          "correlation",
          Kind.SHARE,
          PREP.correlation(),
          "A 1 s window is poor if no other channel correlates this well.");
  private static final Option<Double> CORRELATION_SHARE =
      Option.of(
          "correlation-share",
          Kind.SHARE,
          PREP.correlationShare(),
          "The share of poor windows that a good channel may have.");
  private static final Option<Double> RANSAC =
      Option.of(
          "ransac",
          Kind.SHARE,
          PREP.ransacCorrelation(),
          "A 5 s window is poor if its prediction from other channels correlates less.");
  private static final Option<Double> RANSAC_SHARE =
      Option.of(
          "ransac-share",
          Kind.SHARE,
          PREP.ransacShare(),
          "The share of the time in such windows that a good channel may have.");
  private static final Option<SphericalSpline> SPLINE =
      Option.of(
          "spline",
          Kind.choice(SphericalSpline.class),
          "eeglab",
          "How bad channels are estimated for the mean; see interpolate.");

  @Override
  public StepSpec spec() {
    return StepSpec.of(
        "robust-reference",
        Service.CLEANING,
        "PREP: marks bad channels and subtracts an average that they do not spoil.",
        TESTS,
        DEVIATION,
        NOISE,
        CORRELATION,
        CORRELATION_SHARE,
        RANSAC,
        RANSAC_SHARE,
        SPLINE,
        Overrule.BAD,
        Overrule.KEEP);
  }

  @Override
  Header expected(Options options, Header input) {
    var unused = new Overrule(options, input);
    return hasNoAverage(input) ? input : referenced(input);
  }

  /** A high-passed copy and its low-passed twin. */
  @Override
  long workingBytes(Options options, Header input) {
    // Its second copy is gone before the one to compare with is made.
    return eegBytes(input) + scratchBytes(input, 3);
  }

  @Override
  void clean(Options options, Workpiece work) {
    Overrule overrule = new Overrule(options, work.header());
    overrule.apply(work);
    work.requireGoodChannels();
    List<Span> live = work.liveSpans();
    if (hasNoAverage(work.header())) {
      work.leftOut("one channel, or a bipolar montage, has no average reference");
      return;
    } else if (Spans.length(live) < 2 * work.rateHz() || work.rateHz() < 10) {
      throw new SkipException("a robust reference needs 2 s of signal, sampled at 10 Hz or more");
    }
    List<Channel> channels = work.goodChannels();
    Lead.mixedReferences(channels.stream().map(Channel::label).toList())
        .ifPresent(text -> work.context().warn("reference-doubtful", text));
    float[][] rows = work.goodRows();
    RobustReference prep =
        new RobustReference(
            ZeroPhase.joined(
                rows, live, Butterworth.highpass(4, DETECTION_HIGHPASS_HZ, work.rateHz())),
            work.rateHz(),
            Spans.packed(live),
            channels.stream().map(channel -> Optional.ofNullable(channel.position())).toList(),
            limits(options, work),
            options.get(SPLINE),
            Set.copyOf(
                IntStream.range(0, rows.length)
                    .filter(row -> overrule.keeps(channels.get(row)))
                    .boxed()
                    .toList()));
    prep.skipped()
        .forEach((test, why) -> work.leftOut("the " + name(test) + " test is left out: " + why));
    prep.faults()
        .forEach(
            (row, faults) ->
                work.markChannel(
                    channels.get(row).label(),
                    faults.stream().map(RobustReferenceStep::reason).collect(joining(", "))));
    double[] weights = prep.weights().orElseThrow(work::tooFewGoodChannels);
    float[][] reference = Mixing.apply(new double[][] {weights}, rows);
    // Bad channels too, so that all stay comparable if one is later kept after all.
    float[][] eeg = work.rows(work.header().rows(Workpiece::isEeg));
    double[][] ones = new double[eeg.length][];
    Arrays.fill(ones, new double[] {1});
    work.change(() -> Mixing.subtract(ones, reference, eeg));
    work.header(referenced(work.header()));
    report(prep, eeg.length, work);
  }

  private static void report(RobustReference prep, int all, Workpiece work) {
    int good = work.goodIndices().length;
    work.info(
        "referenced",
        text(
            "Average reference from %d good channels of %d, after %d updates",
            good, all, prep.updates()),
        Map.of("good", "" + good, "channels", "" + all, "updates", "" + prep.updates()));
    if (4 * good < 3 * all) {
      work.context()
          .warn(
              "many-bad-channels",
              text(
                  "%d of %d channels are bad, so much of the result is an estimate; look at the"
                      + " recording, and list sound channels under robust-reference.keep",
                  all - good, all));
    }
  }

  private static PrepLimits limits(Options options, Workpiece work) {
    Set<ChannelFault> tests = EnumSet.of(ChannelFault.FLAT);
    int good = work.goodIndices().length;
    if (good < FEW_CHANNELS) {
      work.leftOut(
          text(
              "PREP's tests need %d channels to compare, so with %d only flat ones are marked and"
                  + " the reference is the plain average",
              FEW_CHANNELS, good));
    } else {
      tests.addAll(options.get(TESTS));
    }
    return new PrepLimits(
        options.get(DEVIATION),
        options.get(NOISE),
        options.get(CORRELATION),
        options.get(CORRELATION_SHARE),
        options.get(RANSAC),
        options.get(RANSAC_SHARE),
        tests);
  }

  private static boolean hasNoAverage(Header header) {
    return header.reference().kind() == ReferenceState.Kind.BIPOLAR
        || header.rows(Workpiece::isEeg).length < 2;
  }

  /** A new reference replaces an old one, so together they cost one dimension. */
  private static Header referenced(Header input) {
    int loss = Reference.lossBeyondReference(input) + 1;
    return input.edit().reference(ReferenceState.AVERAGE).rankLoss(loss).build();
  }

  private static String name(ChannelFault test) {
    return test == ChannelFault.RANSAC ? "RANSAC" : test.name().toLowerCase(Locale.ROOT);
  }

  private static String reason(ChannelFault fault) {
    return switch (fault) {
      case FLAT -> "flat";
      case DEVIATION -> "unusual amplitude";
      case NOISE -> "high-frequency noise";
      case CORRELATION -> "low correlation";
      case RANSAC -> "not predicted by the others (RANSAC)";
    };
  }
}
