package org.eegflow.cleaning;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eegflow.dsp.clean.Mains;
import org.eegflow.dsp.clean.NoisySegments;
import org.eegflow.dsp.internal.Numbers;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Span;
import org.eegflow.dsp.signal.Spans;
import org.eegflow.pipeline.step.Kind;
import org.eegflow.pipeline.step.Length;
import org.eegflow.pipeline.step.Option;
import org.eegflow.pipeline.step.Options;
import org.eegflow.pipeline.step.Service;
import org.eegflow.pipeline.step.StepSpec;

/** The {@code noisy-segments} step. */
public final class NoisySegmentsStep extends CleaningStep {
  private static final double LOW_HZ = 60;
  private static final double LEAST_RATE_HZ = 100;

  /** Below this rate the band starts under 60 Hz, so as to be 25 Hz wide. */
  private static final double FULL_RATE_HZ = 180;

  private static final Option<Double> THRESHOLD =
      Option.of(
          "threshold", Kind.POSITIVE, 10, "Robust standard deviations above the envelope's trend.");
  private static final Option<String> COMBINE =
      Option.of(
          "combine",
          Kind.choice("mean", "median"),
          "mean",
          "How the channels' envelopes are joined. The median ignores bursts on a few channels.");
  private static final Option<Double> MARGIN =
      Option.of(
          "margin",
          Kind.NUMBER.where("a number from 0.5 to 20", hz -> hz >= 0.5 && hz <= 20),
          1,
          "How many Hz below Nyquist the band ends; at least 5 at rates under 180 Hz.");
  private static final Option<Boolean> BANDSTOP =
      Option.of(
          "bandstop",
          Kind.FLAG,
          true,
          "Stop 60 Hz and 5 Hz below Nyquist first; at rates under 180 Hz, the mains instead.");
  private static final Option<Length> WIDEN =
      Option.of("widen", TIME_OR_ZERO, "0.25s", "Time added on both sides of each burst.");

  @Override
  public StepSpec spec() {
    return StepSpec.of(
        "noisy-segments",
        Service.CLEANING,
        "Marks bursts of muscle and movement, by the envelope of the band above 60 Hz.",
        THRESHOLD,
        COMBINE,
        MARGIN,
        BANDSTOP,
        WIDEN);
  }

  @Override
  Optional<String> reasonToLeaveOut(Options options, Header input) {
    return input.rateHz() < LEAST_RATE_HZ
        ? Optional.of("noisy segments are not sought at under 100 Hz: no band lies above the EEG")
        : Optional.empty();
  }

  @Override
  boolean changesSamples() {
    return false;
  }

  @Override
  long workingBytes(Options options, Header input) {
    return eegBytes(input) + scratchBytes(input, 4);
  }

  @Override
  void clean(Options options, Workpiece work) {
    work.requireGoodChannels();
    double rateHz = work.rateHz();
    List<Span> live = work.liveSpans();
    if (Spans.length(live) < 2 * rateHz) {
      work.leftOut("noisy segments are not sought in under 2 s of signal");
      return;
    }
    boolean slow = rateHz < FULL_RATE_HZ;
    double lowHz = Math.min(LOW_HZ, rateHz / 2 - 30);
    double highHz = rateHz / 2 - Math.max(options.get(MARGIN), slow ? 5 : 0);
    List<Double> stops = options.get(BANDSTOP) ? stops(work, live, slow) : List.of();
    String band = Numbers.plain(lowHz) + " to " + Numbers.plain(highHz);
    work.info(
        "band-chosen",
        "Bursts are sought from " + band + " Hz",
        Map.of(
            "bandHz", band, "stopsHz", stops.stream().map(Numbers::plain).collect(joining(","))));
    boolean median = options.get(COMBINE).equals("median");
    boolean[] noisy =
        new NoisySegments(lowHz, highHz, stops, median, options.get(THRESHOLD))
            .find(work.goodRows(), rateHz, live);
    work.markSamples(
        work.widened(Spans.runs(noisy, live), options.get(WIDEN).seconds()), Workpiece.NOISY);
  }

  private static List<Double> stops(Workpiece work, List<Span> live, boolean slow) {
    return slow
        ? Mains.find(work.goodRows(), work.rateHz(), live).filter(Mains::standsOut).stream()
            .map(Mains::hz)
            .toList()
        : List.of(LOW_HZ, work.rateHz() / 2 - 5);
  }
}
