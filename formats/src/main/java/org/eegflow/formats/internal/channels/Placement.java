package org.eegflow.formats.internal.channels;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.eegflow.dsp.internal.sites.Lead;
import org.eegflow.dsp.internal.sites.Sites;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.ChannelType;
import org.eegflow.dsp.signal.Labels;
import org.eegflow.dsp.signal.Position;
import org.eegflow.dsp.signal.ReferenceState;
import org.eegflow.dsp.signal.StandardPositions;

/** Gives EEG channels that have no position one from a file, or that of their standard site. */
public final class Placement {
  private Placement() {}

  /** A bipolar pair and an electrode of a numbered bank have no standard site. */
  public static List<Channel> placed(List<Channel> channels, Map<String, Position> fromFile) {
    Set<String> banked = Sites.inBanks(channels.stream().map(Channel::label).toList());
    boolean oneReference = Lead.referenceOf(channels).kind() == ReferenceState.Kind.CHANNELS;
    Map<String, Position> byLabel = new HashMap<>();
    Map<String, Position> byOtherName = new HashMap<>();
    fromFile.forEach(
        (label, position) -> byLabel.putIfAbsent(label.toLowerCase(Locale.ROOT), position));
    new TreeMap<>(byLabel)
        .forEach((label, position) -> byOtherName.putIfAbsent(Labels.key(label), position));
    List<Channel> placed = new ArrayList<>();
    for (Channel channel : channels) {
      Lead lead = Lead.of(channel.label());
      Position position = byLabel.get(channel.label().toLowerCase(Locale.ROOT));
      // A second channel of one name would make two electrodes share a place.
      boolean atSite =
          !banked.contains(channel.label())
              && !channel.label().contains("~")
              && (oneReference || !lead.isPair());
      if (position == null && atSite) {
        position =
            Optional.ofNullable(byOtherName.get(Labels.key(lead.active())))
                .or(() -> StandardPositions.of(lead.active()))
                .orElse(null);
      }
      placed.add(
          channel.position() == null && channel.type() == ChannelType.EEG
              ? channel.withPosition(position)
              : channel);
    }
    return placed;
  }
}
