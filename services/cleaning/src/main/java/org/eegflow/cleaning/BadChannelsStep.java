package org.eegflow.cleaning;

import static org.eegflow.cleaning.Workpiece.text;

import java.util.List;
import java.util.Map;
import org.eegflow.dsp.repair.Agreement;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.Header;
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

  /** A channel with this little of the median channel's amplitude is dead. */
  private static final double FLAT_AMPLITUDE = 0.05;

  /** Sound channels at the edge of a sparse cap are hard to predict, but leave less than this. */
  private static final double LARGE_RESIDUAL = 1.3;

  /** With a smaller residual, a channel is bad only if this much of it is unexplained. */
  private static final double UNRELATED = 0.85;

  private static final Option<Double> UNEXPLAINED =
      Option.of(
          "unexplained",
          Kind.SHARE,
          0.5,
          "A loud channel is bad if the others cannot predict this share of its 1-20 Hz power; a quiet one from 0.85.");

  @Override
  public StepSpec spec() {
    return StepSpec.of(
        "bad-channels",
        Service.CLEANING,
        "Marks the EEG channels that are flat, or unlike all others, for most of the time.",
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
    List<Channel> channels = work.goodChannels();
    boolean comparable = channels.size() >= FEW_CHANNELS;
    if (!comparable) {
      work.leftOut(
          text("with under %d channels to compare, only flat ones are marked", FEW_CHANNELS));
    }
    List<Agreement> agreements = Agreement.of(work.goodRows(), work.rateHz(), live);
    double limit = options.get(UNEXPLAINED);
    for (int c = 0; c < channels.size(); c++) {
      Agreement one = agreements.get(c);
      boolean unlike =
          one.unexplained()
              > (one.residual() > LARGE_RESIDUAL ? limit : Math.max(limit, UNRELATED));
      boolean judged = !overrule.keeps(channels.get(c));
      if (judged && one.amplitude() < FLAT_AMPLITUDE) {
        work.markChannel(channels.get(c).label(), "flat");
      } else if (judged && comparable && unlike) {
        work.markChannel(
            channels.get(c).label(),
            text("the other channels explain only %.0f %% of it", 100 * (1 - one.unexplained())));
      }
    }
    conclude(work);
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
