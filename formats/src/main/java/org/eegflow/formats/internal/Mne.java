package org.eegflow.formats.internal;

import java.util.HashMap;
import java.util.Map;
import org.eegflow.dsp.internal.sites.Sites;
import org.eegflow.dsp.signal.BadChannel;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.ChannelType;
import org.eegflow.dsp.signal.Header;

/** What MNE needs of a file to read it as it is meant. */
public final class Mne {
  private Mne() {}

  /** It takes a missing unit for volts, and finds a site only in its standard case. */
  public static Header header(Header given) {
    Header header = Units.asTaken(given);
    Map<String, String> spelt = new HashMap<>();
    for (int row : header.rows(channel -> channel.type() == ChannelType.EEG)) {
      String label = header.channels().get(row).label();
      spelt.put(label, Sites.standardCase(label));
    }
    return header
        .edit()
        .channels(
            header.channels().stream()
                .map(
                    c ->
                        new Channel(
                            spelt.getOrDefault(c.label(), c.label()),
                            c.originalLabel(),
                            c.type(),
                            c.unit(),
                            c.position()))
                .toList())
        .badChannels(
            header.badChannels().stream()
                .map(
                    bad ->
                        new BadChannel(
                            spelt.getOrDefault(bad.label(), bad.label()),
                            bad.reason(),
                            bad.interpolated()))
                .toList())
        .build();
  }
}
