package org.eegflow.cleaning;

import static org.eegflow.dsp.internal.Checks.require;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.eegflow.dsp.signal.BadChannel;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.ChannelList;
import org.eegflow.dsp.signal.Header;
import org.eegflow.pipeline.step.Kind;
import org.eegflow.pipeline.step.Option;
import org.eegflow.pipeline.step.Options;

/** What a person says about the channels, which outranks a step's own tests. */
final class Overrule {
  static final Option<List<String>> BAD =
      Option.optional("bad", Kind.CHANNELS, "Channels that are bad whatever the tests say.");
  static final Option<List<String>> KEEP =
      Option.optional(
          "keep",
          Kind.CHANNELS,
          "Channels that are good whatever this step or an earlier one finds.");

  private final List<String> bad;
  private final List<String> kept;

  /** Refuses a channel that is unknown, not EEG, or in both lists. */
  Overrule(Options options, Header header) {
    bad = labels(options, BAD, header);
    kept = labels(options, KEEP, header);
    for (String label : bad) {
      require(!kept.contains(label), "%s is under both bad and keep; choose one", label);
    }
  }

  /** Puts the verdicts into the header, before the step looks at the good channels. */
  void apply(Workpiece work) {
    List<BadChannel> others = new ArrayList<>(work.header().badChannels());
    others.removeIf(known -> !known.interpolated() && kept.contains(known.label()));
    work.header(work.header().edit().badChannels(others).build());
    for (String label : kept) {
      work.info("channel-kept", label + " is kept as good, as asked", Map.of("channel", label));
    }
    bad.forEach(label -> work.markChannel(label, "declared bad"));
    Arrays.stream(work.goodIndices()).forEach(work::requireFinite);
  }

  boolean keeps(Channel channel) {
    return kept.contains(channel.label());
  }

  private static List<String> labels(Options options, Option<List<String>> option, Header header) {
    List<String> labels = new ArrayList<>();
    for (int row : ChannelList.resolve(options.find(option).orElse(List.of()), header.channels())) {
      Channel channel = header.channels().get(row);
      require(
          Workpiece.isEeg(channel),
          "%s takes EEG channels, and %s is of type %s",
          option.name(),
          channel.label(),
          channel.type().id());
      labels.add(channel.label());
    }
    return labels;
  }
}
