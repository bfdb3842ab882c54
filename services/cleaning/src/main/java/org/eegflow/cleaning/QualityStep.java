package org.eegflow.cleaning;

import static org.eegflow.cleaning.Workpiece.text;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.eegflow.dsp.clean.Mains;
import org.eegflow.dsp.internal.Numbers;
import org.eegflow.dsp.repair.ChannelRules;
import org.eegflow.dsp.repair.Loudness;
import org.eegflow.dsp.signal.BadChannel;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Span;
import org.eegflow.dsp.signal.Spans;
import org.eegflow.pipeline.step.Options;
import org.eegflow.pipeline.step.Service;
import org.eegflow.pipeline.step.StepSpec;

/** The {@code quality} step. */
public final class QualityStep extends CleaningStep {
  @Override
  public StepSpec spec() {
    return StepSpec.of(
        "quality",
        Service.CLEANING,
        "Publishes the share of bad time, the channels interpolated and the mains that is left. Warns of a channel that is far louder than the rest.",
        ZaplineStep.MAINS);
  }

  @Override
  boolean changesSamples() {
    return false;
  }

  @Override
  long workingBytes(Options options, Header input) {
    return eegBytes(input) / 8 + scratchBytes(input, 1);
  }

  @Override
  void clean(Options options, Workpiece work) {
    List<Span> good = work.goodSpans();
    double badTime = 1 - Spans.length(good) / (double) Math.max(1, work.samples());
    long interpolated =
        work.header().badChannels().stream().filter(BadChannel::interpolated).count();
    work.metric("bad-time", badTime, "share");
    work.metric("channels-interpolated", (double) interpolated, "channels");
    Map<String, String> details = new HashMap<>();
    details.put("badTime", text("%.4f", badTime));
    details.put("channelsInterpolated", Long.toString(interpolated));
    String message =
        text("%.1f %% of the time is bad; channels interpolated: %d", 100 * badTime, interpolated);

    Optional<Mains> mains =
        options
            .get(ZaplineStep.MAINS)
            .map(hz -> new double[] {hz})
            .or(() -> work.context().notedEarlier(ZaplineStep.MAINS_NOTE))
            .map(hz -> Mains.strongest(work.goodRows(), work.rateHz(), good, hz))
            .orElseGet(() -> Mains.find(work.goodRows(), work.rateHz(), good));
    if (mains.isPresent()) {
      work.metric("mains-left", mains.get().peakDb(), "dB");
      details.put("mainsHz", Numbers.plain(mains.get().hz()));
      details.put("mainsLeftDb", text("%.2f", mains.get().peakDb()));
      message += text("; mains left: %.1f dB", mains.get().peakDb());
    } else {
      work.leftOut(
          "the mains is not measured: that needs 2 s of good signal and a rate above twice its frequency");
    }
    work.info("quality", message, details);
    warnOfLoudChannels(work, good);
  }

  /** Whatever the steps before did, such a channel outweighs the others in any analysis. */
  private static void warnOfLoudChannels(Workpiece work, List<Span> good) {
    List<Channel> channels = work.goodChannels();
    if (channels.size() < 3 || Spans.length(good) < 2 * work.rateHz() || work.rateHz() < 4) {
      return;
    }
    double[] loudness = Loudness.overall(work.goodRows(), work.rateHz(), good);
    List<String> loud =
        IntStream.range(0, loudness.length)
            .filter(c -> loudness[c] > ChannelRules.USUAL.stillLoud())
            .mapToObj(c -> text("%s (%.0f times)", channels.get(c).label(), loudness[c]))
            .toList();
    if (!loud.isEmpty()) {
      work.warn(
          "still-loud",
          "far louder than the median channel: "
              + String.join(", ", loud)
              + "; that is a focal pattern or a broken electrode, which the bad option of bad-channels or psd-channels takes out");
    }
  }
}
