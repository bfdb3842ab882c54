package org.eegflow.spectrogram;

import static org.eegflow.dsp.internal.Checks.require;

import java.util.List;
import java.util.Optional;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.ChannelList;
import org.eegflow.dsp.signal.ChannelType;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.spectrum.Welch;
import org.eegflow.pipeline.step.Kind;
import org.eegflow.pipeline.step.Length;
import org.eegflow.pipeline.step.Option;
import org.eegflow.pipeline.step.Options;
import org.eegflow.pipeline.step.Plan;
import org.eegflow.pipeline.step.Service;
import org.eegflow.pipeline.step.Step;
import org.eegflow.pipeline.step.StepSpec;

/** The {@code psd} step. */
public final class PsdStep implements Step {
  private static final int USUAL_ELECTRODE = 10;
  private static final int MOST_SEGMENT_SAMPLES = 1 << 17;
  private static final String BEFORE = "before";

  private static final Option<String> CHANNEL =
      Option.optional(
          "channel",
          Kind.TEXT,
          "A label or a number. By default the 10th EEG channel, or the last if there are fewer.");
  private static final Option<Length> SEGMENT =
      Option.of(
          "segment",
          Kind.LENGTH_OF_TIME,
          "4s",
          "The length of Welch's Hann segments, which overlap by half.");

  @Override
  public StepSpec spec() {
    return StepSpec.of(
        "psd",
        Service.SPECTROGRAM,
        "The power density of one electrode, as it was read and as it is at this step, in psd.png and psd.csv.",
        CHANNEL,
        SEGMENT);
  }

  @Override
  public Plan plan(Options options, Header input) {
    int row = row(options, input);
    Channel channel = input.channels().get(row);
    Length segment = options.get(SEGMENT);
    Welch welch = welch(segment, input);
    return Plan.observing(
            input,
            context ->
                new RunningWelch(
                    welch,
                    input,
                    row,
                    context,
                    after -> {
                      if (after.isEmpty()) {
                        context.leftOut(
                            "no spectrum, as "
                                + channel.label()
                                + " has no whole, good segment of "
                                + segment);
                        return;
                      }
                      if (input.isBad(channel)) {
                        context.warn(
                            "psd-of-bad-channel",
                            channel.label() + " is marked as bad; choose another with psd.channel");
                      }
                      Optional<Spectrum> before = context.noted(BEFORE).map(Spectrum::unpack);
                      if (before.isEmpty()) {
                        context.leftOut(
                            channel.label()
                                + " is not in the recording as it was read, so it has no spectrum before");
                      }
                      new PsdFiles(channel, before, after.get()).publish(context);
                    }))
        .withProbe(raw -> probe(raw, channel.label(), segment));
  }

  private static Plan.Streaming probe(Header raw, String label, Length segment) {
    int row = raw.labels().indexOf(label);
    return row < 0
        ? Plan.headerOnly(raw, context -> {})
        : Plan.observing(
            raw,
            context ->
                new RunningWelch(
                    welch(segment, raw),
                    raw,
                    row,
                    context,
                    before -> before.ifPresent(spectrum -> context.note(BEFORE, spectrum.pack()))));
  }

  private static int row(Options options, Header input) {
    Optional<String> named = options.find(CHANNEL);
    if (named.isPresent()) {
      int[] rows = ChannelList.resolve(List.of(named.get()), input.channels());
      require(rows.length == 1, "channel must name one channel, got '%s'", named.get());
      return rows[0];
    }
    int[] eeg = input.rows(channel -> channel.type() == ChannelType.EEG);
    require(eeg.length > 0, "there is no EEG channel; name another with channel");
    return eeg[Math.min(USUAL_ELECTRODE, eeg.length) - 1];
  }

  private static Welch welch(Length segment, Header header) {
    long samples = segment.samples(header.rateHz());
    require(
        samples >= 2 && samples <= MOST_SEGMENT_SAMPLES,
        "a segment must have 2 to %s samples, but %s has %s; set psd.segment",
        MOST_SEGMENT_SAMPLES,
        segment,
        samples);
    return new Welch((int) samples, header.rateHz());
  }
}
