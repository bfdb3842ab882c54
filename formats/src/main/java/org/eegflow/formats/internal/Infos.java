package org.eegflow.formats.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.eegflow.dsp.signal.Gap;
import org.eegflow.dsp.signal.Header;
import org.eegflow.formats.RecordingInfo;
import org.eegflow.formats.StoredChannel;

/** Changed copies of what is known about a recording. */
public final class Infos {
  private Infos() {}

  /** The header's channels, which must be the same ones, replace the stored ones too. */
  public static RecordingInfo withHeader(RecordingInfo info, Header header) {
    List<StoredChannel> stored = new ArrayList<>();
    for (StoredChannel old : info.channels()) {
      stored.add(
          new StoredChannel(
              header.channels().get(stored.size()),
              old.rateHz(),
              old.samples(),
              old.reason(),
              old.guessed()));
    }
    return new RecordingInfo(info.name(), header, stored, info.mayHaveMissing());
  }

  /** The same channels with other types, which may give another the main rate. */
  public static RecordingInfo withChannels(RecordingInfo info, List<StoredChannel> stored) {
    Header header =
        InfoBuilder.mainOf(stored).map(main -> atRateOf(main, info.header())).orElse(info.header());
    return new RecordingInfo(
        info.name(),
        header.edit().channels(stored.stream().map(StoredChannel::channel).toList()).build(),
        stored,
        info.mayHaveMissing());
  }

  /** A header whose length and gaps count the samples of one of its channels. */
  public static Header atRateOf(StoredChannel channel, Header header) {
    double ratio = header.hasRate() ? channel.rateHz() / header.rateHz() : 1;
    NavigableMap<Long, Double> gaps = new TreeMap<>();
    header
        .gaps()
        .forEach(gap -> gaps.merge(Math.round(gap.sample() * ratio), gap.seconds(), Double::sum));
    return header
        .edit()
        .rateHz(channel.rateHz())
        .samples(channel.samples())
        .gaps(
            gaps.entrySet().stream()
                .filter(gap -> gap.getKey() > 0 && gap.getKey() < channel.samples())
                .map(gap -> new Gap(gap.getKey(), gap.getValue()))
                .toList())
        .build();
  }
}
