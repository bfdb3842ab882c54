package org.eegflow.cleaning;

import static org.eegflow.cleaning.Workpiece.text;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eegflow.dsp.repair.Agreement;
import org.eegflow.dsp.repair.ChannelRules;
import org.eegflow.dsp.repair.Loudness;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Position;
import org.eegflow.dsp.signal.Span;
import org.eegflow.dsp.signal.Spans;
import org.eegflow.pipeline.step.Kind;
import org.eegflow.pipeline.step.Option;
import org.eegflow.pipeline.step.Options;
import org.eegflow.pipeline.step.Service;
import org.eegflow.pipeline.step.SkipException;
import org.eegflow.pipeline.step.StepSpec;

/** The {@code bad-channels} step. */
public final class BadChannelsStep extends CleaningStep {
  private static final double FEWEST_SECONDS = 5;
  private static final double LOWEST_RATE_HZ = 10;

  private static final ChannelRules RULES = ChannelRules.USUAL;

  private static final Option<Double> UNEXPLAINED =
      Option.of(
          "unexplained",
          Kind.SHARE,
          0.5,
          "A channel that the others predict far worse than they do each other is bad, if they miss this share of its 1-20 Hz power.");

  @Override
  public StepSpec spec() {
    return StepSpec.of(
        "bad-channels",
        Service.CLEANING,
        "Marks the EEG channels that are flat, far louder than their neighbours, or unlike all others, for most of the time.",
        UNEXPLAINED,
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
    return eegBytes(input) / 2 + scratchBytes(input, 1);
  }

  @Override
  void clean(Options options, Workpiece work) {
    Overrule overrule = new Overrule(options, work.header());
    overrule.apply(work);
    work.requireGoodChannels();
    List<Span> live = work.liveSpans();
    if (Spans.length(live) < FEWEST_SECONDS * work.rateHz() || work.rateHz() < LOWEST_RATE_HZ) {
      work.leftOut(
          text("it needs %.0f s of signal at %.0f Hz or more", FEWEST_SECONDS, LOWEST_RATE_HZ));
      return;
    }
    RepairStep.requireHighpassed(spec().name(), work, live);
    boolean comparable = work.goodIndices().length >= FEW_CHANNELS;
    if (!comparable) {
      work.leftOut(
          text("with under %d channels to compare, only flat ones are marked", FEW_CHANNELS));
    }
    if (comparable) {
      markLoud(work, overrule, live);
    }
    List<Channel> channels = work.goodChannels();
    List<Agreement> agreements = Agreement.of(work.goodRows(), work.rateHz(), live);
    for (int c = 0; c < channels.size(); c++) {
      Agreement one = agreements.get(c);
      boolean unlike =
          one.unexplained() > options.get(UNEXPLAINED)
              && (one.unrelated() || one.outlying() > RULES.outlying());
      boolean judged = !overrule.keeps(channels.get(c));
      if (judged && one.amplitude() < RULES.flat()) {
        work.markChannel(channels.get(c).label(), "flat");
      } else if (judged && comparable && unlike) {
        work.markChannel(
            channels.get(c).label(),
            text("the other channels explain only %.0f %% of it", 100 * (1 - one.unexplained())));
      }
    }
    conclude(work);
  }

  /** These go first, since two that pick up the same noise would predict each other. */
  private static void markLoud(Workpiece work, Overrule overrule, List<Span> live) {
    List<Channel> channels = work.goodChannels();
    List<Optional<Position>> positions = RepairStep.positions(work);
    double[] loudness = Loudness.typical(work.goodRows(), work.rateHz(), live);
    for (int c = 0; c < loudness.length; c++) {
      if (loudness[c] > RULES.loud()
          && loudness[c] > RULES.loudOverNeighbours() * Loudness.around(c, loudness, positions)
          && !overrule.keeps(channels.get(c))) {
        work.markChannel(
            channels.get(c).label(),
            text(
                "%.0f times as loud as the median channel, and its neighbours are not",
                loudness[c]));
      }
    }
  }

  private static void conclude(Workpiece work) {
    int all = work.header().rows(Workpiece::isEeg).length;
    int bad = all - work.goodIndices().length;
    String count = text("%d of the %d EEG channels are bad", bad, all);
    String advice = "; look at the recording, and list any sound ones under bad-channels.keep";
    if (bad == all) {
      throw new SkipException(count + advice);
    } else if (4 * bad > all) {
      work.context().warn("many-bad-channels", count + advice);
    } else {
      work.info("channels-checked", count, Map.of("bad", "" + bad, "channels", "" + all));
    }
  }
}
