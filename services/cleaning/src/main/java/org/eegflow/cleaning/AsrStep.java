package org.eegflow.cleaning;

import static org.eegflow.cleaning.Workpiece.text;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.eegflow.dsp.asr.Asr;
import org.eegflow.dsp.asr.WindowCriterion;
import org.eegflow.dsp.internal.Numbers;
import org.eegflow.dsp.internal.linalg.Moments;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Span;
import org.eegflow.dsp.signal.Spans;
import org.eegflow.pipeline.step.Kind;
import org.eegflow.pipeline.step.Length;
import org.eegflow.pipeline.step.Option;
import org.eegflow.pipeline.step.Options;
import org.eegflow.pipeline.step.Service;
import org.eegflow.pipeline.step.StepSpec;

/**
 * Repairs bursts by artifact subspace reconstruction, then marks the windows that are still bad.
 */
public final class AsrStep extends CleaningStep {
  private static final double FEWEST_CALIBRATION_SECONDS = 15;
  private static final double LOWEST_RATE_HZ = 40;

  /** Above this rate the order-8 shaping filter is too short to follow its gain curve. */
  private static final double HIGHEST_SHAPED_RATE_HZ = 1024;

  private static final double WINDOW_LIMIT_SD = 7;

  private static final Option<Double> BURST =
      Option.of(
          "burst",
          Kind.POSITIVE,
          25,
          "The burst criterion: a direction is rebuilt when its RMS lies this many standard deviations above that of clean data. Lower removes more, brain activity included.");
  private static final Option<Double> WINDOW =
      Option.of(
          "window",
          Kind.SHARE,
          0.25,
          "The window criterion: afterwards, a window is marked bad when more than this share of the channels is still too loud. 1 marks none.");
  private static final Option<Length> WINDOW_LENGTH =
      Option.of(
          "window-length", Kind.LENGTH_OF_TIME, "1s", "The length of the windows that are marked.");
  private static final Option<Double> WINDOW_OVERLAP =
      Option.of(
          "window-overlap",
          Kind.NUMBER.where("a number from 0 to 0.9", x -> x >= 0 && x <= 0.9),
          0.66,
          "How much of each such window the next one repeats.");
  private static final Option<Integer> PASSES =
      Option.of(
          "passes",
          Kind.whole(1, 20),
          1,
          "Calibrates and repairs up to this many times, stopping once nothing changes.");

  @Override
  public StepSpec spec() {
    return StepSpec.of(
        "asr",
        Service.CLEANING,
        "Repairs short, loud artifacts by artifact subspace reconstruction, and marks what it cannot repair. Put a high-pass before it.",
        BURST,
        WINDOW,
        WINDOW_LENGTH,
        WINDOW_OVERLAP,
        PASSES);
  }

  @Override
  Optional<String> reasonToLeaveOut(Options options, Header input) {
    return input.rateHz() < LOWEST_RATE_HZ
        ? Optional.of(
            text(
                "ASR needs a rate of %.0f Hz or more, got %s Hz",
                LOWEST_RATE_HZ, Numbers.plain(input.rateHz())))
        : Optional.empty();
  }

  @Override
  long workingBytes(Options options, Header input) {
    return Asr.workingBytes(input.rows(Workpiece::isEeg).length, input.samples());
  }

  @Override
  void clean(Options options, Workpiece work) {
    List<Span> good = work.goodSpans();
    double seconds = Spans.length(good) / work.rateHz();
    if (seconds < FEWEST_CALIBRATION_SECONDS || !Asr.CALIBRATION.canJudge(good, work.rateHz())) {
      work.leftOut(
          text(
              "ASR needs %.0f s of good data, in stretches of over 1 s, to calibrate; there are %.1f s",
              FEWEST_CALIBRATION_SECONDS, seconds));
      return;
    }
    float[][] rows =
        Stream.of(work.goodRows())
            .filter(row -> Moments.variance(row, good) > 0)
            .toArray(float[][]::new);
    if (rows.length < 2) {
      work.leftOut(
          "ASR needs at least 2 good channels that are not flat; there are " + rows.length);
      return;
    }
    warnOfPoorInput(work, rows, good);
    work.change(
        () -> {
          int pass = 1;
          while (repair(work, rows, good, options.get(BURST), pass) && pass < options.get(PASSES)) {
            pass++;
          }
        });
    WindowCriterion criterion =
        new WindowCriterion(
            options.get(WINDOW_LENGTH).seconds(),
            options.get(WINDOW_OVERLAP),
            options.get(WINDOW),
            WINDOW_LIMIT_SD);
    if (criterion.canJudge(good, work.rateHz())) {
      work.markSamples(criterion.failing(rows, good, work.rateHz()), Workpiece.BEYOND_REPAIR);
    } else {
      work.leftOut("Too few windows fit the good data to mark any; lower asr.window-length");
    }
  }

  /** One pass. Returns whether it changed anything. */
  private static boolean repair(
      Workpiece work, float[][] rows, List<Span> good, double burst, int pass) {
    boolean[] clean = work.goodSamples();
    boolean[] loud = Asr.CALIBRATION.failing(rows, good, work.rateHz());
    for (int t = 0; t < clean.length; t++) {
      clean[t] &= !loud[t];
    }
    double seconds = Spans.length(Spans.runs(clean, good)) / work.rateHz();
    if (seconds < FEWEST_CALIBRATION_SECONDS) {
      work.context()
          .warn(
              "little-clean-data",
              text(
                  "Only %.1f s are free of artifacts, so ASR calibrates on all good data and may repair less",
                  seconds));
      clean = work.goodSamples();
      seconds = Spans.length(good) / work.rateHz();
    }
    long changed =
        Asr.calibrate(rows, work.stretches(), clean, work.rateHz(), burst)
            .repair(rows, work.stretches());
    double share = changed / (double) work.samples();
    work.info(
        "bursts-repaired",
        text(
            "ASR calibrated on %.0f s and changed %.1f %% of the samples%s",
            seconds, 100 * share, pass > 1 ? " in pass " + pass : ""),
        Map.of(
            "pass",
            "" + pass,
            "calibrationSeconds",
            text("%.3f", seconds),
            "changedShare",
            text("%.5f", share)));
    return changed > 0;
  }

  private static void warnOfPoorInput(Workpiece work, float[][] rows, List<Span> good) {
    long offset =
        Stream.of(rows)
            .filter(
                row -> Math.abs(Moments.mean(row, good)) > Math.sqrt(Moments.variance(row, good)))
            .count();
    if (2 * offset > rows.length) {
      work.context()
          .warn(
              "not-high-passed",
              "Most channels have an offset, which misleads ASR; put a highpass before asr");
    }
    if (work.rateHz() > HIGHEST_SHAPED_RATE_HZ) {
      work.context()
          .warn(
              "rate-too-high",
              text(
                  "Above %.0f Hz, ASR weighs brain rhythms as much as artifacts; put resample before asr",
                  HIGHEST_SHAPED_RATE_HZ));
    }
  }
}
