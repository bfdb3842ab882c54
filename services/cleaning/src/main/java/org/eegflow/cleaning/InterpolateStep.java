package org.eegflow.cleaning;

import static java.util.Objects.requireNonNull;
import static org.eegflow.cleaning.Workpiece.text;

import java.util.List;
import java.util.Map;
import org.eegflow.dsp.clean.SphericalSpline;
import org.eegflow.dsp.internal.linalg.Mixing;
import org.eegflow.dsp.signal.BadChannel;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Position;
import org.eegflow.pipeline.step.Kind;
import org.eegflow.pipeline.step.Option;
import org.eegflow.pipeline.step.Options;
import org.eegflow.pipeline.step.Service;
import org.eegflow.pipeline.step.StepSpec;

/** The {@code interpolate} step. */
public final class InterpolateStep extends CleaningStep {
  private static final Option<SphericalSpline> SPLINE =
      Option.of(
          "spline",
          Kind.choice(SphericalSpline.class),
          "perrin",
          "perrin is MNE's spline; eeglab is that of eeg_interp, which predicts less well.");

  @Override
  public StepSpec spec() {
    return StepSpec.of(
        "interpolate",
        Service.CLEANING,
        "Replaces bad EEG channels by spherical splines through the good ones.",
        SPLINE,
        Overrule.BAD,
        Overrule.KEEP);
  }

  @Override
  Header expected(Options options, Header input) {
    var unused = new Overrule(options, input);
    return input;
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
    new Overrule(options, work.header()).apply(work);
    work.requireGoodChannels();
    Header header = work.header();
    int[] sources = header.rows(c -> Workpiece.isEeg(c) && !header.isBad(c) && isPlaced(c));
    boolean able = sources.length >= SphericalSpline.LEAST_SOURCES;
    int[] targets = header.rows(c -> Workpiece.isEeg(c) && header.isBad(c) && able && isPlaced(c));
    int[] stuck = header.rows(c -> Workpiece.isEeg(c) && header.isBad(c) && !(able && isPlaced(c)));
    if (stuck.length > 0) {
      work.leftOut(
          text(
              "not interpolated, so still bad: %s. That needs their positions and those of %d good"
                  + " channels; use 10-05 labels or give a positions file",
              String.join(", ", labels(work, stuck)), SphericalSpline.LEAST_SOURCES));
    }
    if (targets.length == 0) {
      work.info("interpolated", "No channel is interpolated", Map.of("channels", ""));
      return;
    }
    double[][] weights = options.get(SPLINE).weights(sites(work, sources), sites(work, targets));
    Mixing.apply(weights, work.rows(sources), work.rows(targets));
    List<String> done = labels(work, targets);
    List<BadChannel> bad =
        header.badChannels().stream()
            .map(
                one ->
                    done.contains(one.label())
                        ? new BadChannel(one.label(), one.reason(), true)
                        : one)
            .toList();
    // They count as good from here on, but add no dimension.
    work.header(header.edit().badChannels(bad).rankLoss(header.rankLoss() + done.size()).build());
    work.info(
        "interpolated",
        text("Interpolated from %d channels: %s", sources.length, String.join(", ", done)),
        Map.of("channels", String.join(",", done), "sources", "" + sources.length));
  }

  private static boolean isPlaced(Channel channel) {
    return channel.position() != null;
  }

  private static List<String> labels(Workpiece work, int[] rows) {
    return work.channels(rows).stream().map(Channel::label).toList();
  }

  private static List<Position> sites(Workpiece work, int[] rows) {
    return work.channels(rows).stream().map(c -> requireNonNull(c.position())).toList();
  }
}
