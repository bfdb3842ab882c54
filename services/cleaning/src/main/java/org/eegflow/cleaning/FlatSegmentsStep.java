package org.eegflow.cleaning;

import java.util.List;
import org.eegflow.dsp.clean.FlatSegments;
import org.eegflow.dsp.signal.BadSegment;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Span;
import org.eegflow.dsp.signal.Timeline;
import org.eegflow.pipeline.cut.BadTime;
import org.eegflow.pipeline.step.Kind;
import org.eegflow.pipeline.step.Length;
import org.eegflow.pipeline.step.Option;
import org.eegflow.pipeline.step.Options;
import org.eegflow.pipeline.step.Service;
import org.eegflow.pipeline.step.SkipException;
import org.eegflow.pipeline.step.StepSpec;

/** The {@code flat-segments} step. */
public final class FlatSegmentsStep extends CleaningStep {
  /** The reason that its segments carry. */
  private static final String FLAT = "flat";

  private static final Option<Double> TOLERANCE =
      Option.of(
          "tolerance", Kind.POSITIVE, 1e-8, "A smaller change between samples, in uV, is flat.");
  private static final Option<Double> SHARE =
      Option.of(
          "share",
          Kind.SHARE.where("a number from 0 to below 1", share -> share < 1),
          0.9,
          "More than this share of the good channels must be flat at once.");
  private static final Option<Length> SHORTEST =
      Option.of(
          "shortest",
          TIME_OR_ZERO,
          "50ms",
          "Shorter runs are ignored, as a few coarsely stored channels repeat a value by chance.");
  private static final Option<Length> WIDEN =
      Option.of("widen", TIME_OR_ZERO, "0.5s", "Time added on both sides of each run.");

  @Override
  public StepSpec spec() {
    return StepSpec.of(
        "flat-segments",
        Service.CLEANING,
        "Marks the times at which nearly every EEG channel stands still.",
        TOLERANCE,
        SHARE,
        SHORTEST,
        WIDEN);
  }

  @Override
  boolean changesSamples() {
    return false;
  }

  @Override
  long workingBytes(Options options, Header input) {
    return scratchBytes(input, 1);
  }

  @Override
  void clean(Options options, Workpiece work) {
    work.requireGoodChannels();
    double least = options.get(SHORTEST).seconds() * work.rateHz();
    List<Span> flat =
        FlatSegments.find(
                work.goodRows(), work.stretches(), options.get(TOLERANCE), options.get(SHARE))
            .stream()
            .filter(run -> run.length() >= least)
            .toList();
    work.markSamples(work.widened(flat, options.get(WIDEN).seconds()), FLAT);
    dropCoveredDropouts(work);
    if (!flat.isEmpty() && work.liveSpans().isEmpty()) {
      throw new SkipException(
          "the EEG channels are flat throughout, so there is nothing to clean; check that the"
              + " amplifier was connected");
    }
  }

  /** Ingestion has marked the long ones already, and each should be listed once. */
  private static void dropCoveredDropouts(Workpiece work) {
    Header header = work.header();
    Timeline timeline = header.timeline();
    BadTime flat = new BadTime(header, segment -> segment.reason().equals(FLAT));
    List<BadSegment> kept =
        header.badSegments().stream()
            .filter(
                bad ->
                    !bad.reason().equals(BadTime.DROPOUT)
                        || flat.share(timeline.spanOf(bad.onset(), bad.duration())) < 1)
            .toList();
    work.header(header.edit().badSegments(kept).build());
  }
}
