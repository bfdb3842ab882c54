package org.eegflow.cleaning;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.eegflow.cleaning.Workpiece.text;
import static org.eegflow.dsp.internal.Checks.require;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eegflow.dsp.internal.linalg.Moments;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Position;
import org.eegflow.dsp.signal.Span;
import org.eegflow.dsp.signal.Spans;
import org.eegflow.dsp.signal.Timeline;
import org.eegflow.pipeline.Json;
import org.eegflow.pipeline.message.Result;
import org.eegflow.pipeline.step.Options;

/** A step that tells an artifact by its pattern over the channels of a high-passed recording. */
abstract class RepairStep extends CleaningStep {
  /** With less, the channels' covariances are mostly chance. */
  private static final double FEWEST_SECONDS = 15;

  private static final double LOWEST_RATE_HZ = 50;

  /** Works on the good rows, within spans that hold no gap and no flat segment. */
  abstract void repair(Options options, Workpiece work, List<Span> live);

  /** Whether the method compares fields with those that physics expects. */
  boolean needsPositions(Workpiece work) {
    return false;
  }

  /** A copy of the signal for the artifact, and the frames' statistics. */
  @Override
  long workingBytes(Options options, Header input) {
    long channels = input.channels().size();
    long statistics = Math.round(input.samples() / input.rateHz()) * (300 * channels + 12_000);
    return eegBytes(input) + statistics + scratchBytes(input, 2) + 1200 * channels * channels;
  }

  @Override
  Optional<String> reasonToLeaveOut(Options options, Header input) {
    return input.rateHz() < LOWEST_RATE_HZ
        ? Optional.of(text("it needs a rate of %.0f Hz or more", LOWEST_RATE_HZ))
        : Optional.empty();
  }

  @Override
  final void clean(Options options, Workpiece work) {
    work.requireGoodChannels();
    List<Span> live = work.liveSpans();
    double seconds = Spans.length(live) / work.rateHz();
    long usable = needsPositions(work) ? placed(work) : work.goodIndices().length;
    if (usable < FEW_CHANNELS) {
      work.leftOut(
          text(
              "it needs %d good channels%s, and there are %d",
              FEW_CHANNELS,
              needsPositions(work) ? " with positions (10-05 labels or a positions file)" : "",
              usable));
    } else if (seconds < FEWEST_SECONDS) {
      work.leftOut(
          text("it needs %.0f s of signal, and there are %.1f s", FEWEST_SECONDS, seconds));
    } else {
      requireHighpassed(spec().name(), work, live);
      repair(options, work, live);
    }
  }

  /** Offsets and drift would pass for slow artifacts. */
  static void requireHighpassed(String step, Workpiece work, List<Span> live) {
    float[][] rows = work.goodRows();
    long offset =
        Arrays.stream(rows)
            .filter(
                row ->
                    Math.abs(Moments.mean(row, live)) > 1 + Math.sqrt(Moments.variance(row, live)))
            .count();
    require(
        2 * offset <= rows.length,
        "%s needs a signal without offsets, and %s of %s channels have one; put a highpass before it",
        step,
        offset,
        rows.length);
  }

  static long placed(Workpiece work) {
    return positions(work).stream().filter(Optional::isPresent).count();
  }

  static List<Optional<Position>> positions(Workpiece work) {
    return work.goodChannels().stream().map(c -> Optional.ofNullable(c.position())).toList();
  }

  /**
   * Publishes STEP/repairs.json, which says when each thing was repaired, and gives the seconds.
   */
  final double publishRepairs(Workpiece work, Map<String, List<Span>> repairs) {
    Timeline timeline = work.header().timeline();
    List<Object> entries = new ArrayList<>();
    repairs.forEach(
        (what, spans) ->
            spans.forEach(
                span ->
                    entries.add(
                        Json.object(
                            "what", what,
                            "onset", Math.rint(1000 * timeline.secondsAt(span.start())) / 1000,
                            "duration", Math.rint(1000 * span.length() / work.rateHz()) / 1000))));
    work.context()
        .publish(
            new Result.Attachment(
                work.context().fileStem() + "/repairs.json", Json.write(entries).getBytes(UTF_8)));
    boolean[] mask =
        Spans.mask(repairs.values().stream().flatMap(List::stream).toList(), work.samples());
    int samples = Spans.length(Spans.runs(mask, work.stretches()));
    work.metric("time-repaired." + spec().name(), samples / (double) work.samples(), "share");
    return samples / work.rateHz();
  }
}
