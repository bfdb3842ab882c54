package org.eegflow.cleaning;

import static org.eegflow.cleaning.Workpiece.text;

import java.util.List;
import java.util.stream.Stream;
import org.eegflow.dsp.asr.WindowCriterion;
import org.eegflow.dsp.internal.linalg.Moments;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Span;
import org.eegflow.dsp.signal.Spans;
import org.eegflow.pipeline.step.Kind;
import org.eegflow.pipeline.step.Option;
import org.eegflow.pipeline.step.Options;
import org.eegflow.pipeline.step.Service;
import org.eegflow.pipeline.step.StepSpec;

/** The {@code loud-segments} step. */
public final class LoudSegmentsStep extends CleaningStep {
  private static final double FEWEST_SECONDS = 15;

  private static final Option<Double> THRESHOLD =
      Option.of(
          "threshold",
          Kind.POSITIVE,
          12.0,
          "A channel is loud when its RMS lies this many standard deviations above that of its clean seconds.");
  private static final Option<Double> SHARE =
      Option.of(
          "share",
          Kind.SHARE,
          0.25,
          "A second is marked when more than this share of the channels is loud.");

  @Override
  public StepSpec spec() {
    return StepSpec.of(
        "loud-segments",
        Service.CLEANING,
        "Marks the times at which many EEG channels are far louder than usual, as in a movement or a seizure.",
        THRESHOLD,
        SHARE);
  }

  @Override
  boolean changesSamples() {
    return false;
  }

  @Override
  long workingBytes(Options options, Header input) {
    return scratchBytes(input, 2);
  }

  @Override
  void clean(Options options, Workpiece work) {
    List<Span> good = work.goodSpans();
    WindowCriterion criterion =
        new WindowCriterion(1, 0.5, options.get(SHARE), options.get(THRESHOLD));
    float[][] rows =
        Stream.of(work.goodRows())
            .filter(row -> Moments.variance(row, good) > 0)
            .toArray(float[][]::new);
    if (rows.length == 0
        || Spans.length(good) < FEWEST_SECONDS * work.rateHz()
        || !criterion.canJudge(good, work.rateHz())) {
      work.leftOut(
          text("it needs %.0f s of good signal, in stretches of over 1 s", FEWEST_SECONDS));
      return;
    }
    work.markSamples(criterion.failing(rows, good, work.rateHz()), Workpiece.LOUD);
  }
}
