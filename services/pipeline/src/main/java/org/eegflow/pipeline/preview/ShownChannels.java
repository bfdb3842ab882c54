package org.eegflow.pipeline.preview;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.eegflow.dsp.internal.sites.Sites;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.ChannelType;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Position;
import org.eegflow.dsp.signal.StandardPositions;

/**
 * Chooses the channels that a page has room for. A channel's claim depends on its place and label,
 * not its row, so that raw and processed agree though a step drops or reorders some.
 */
public final class ShownChannels {
  private static final int MOST = 21;
  private static final int MOST_EYE_LEADS = 2;

  private ShownChannels() {}

  /** Eye leads, the electrodes nearest the 10-20 sites, then others; in the signal's order. */
  public static int[] of(Header header) {
    List<Channel> channels = header.channels();
    int[] shown = header.rows(channel -> channel.type() != ChannelType.TRIGGER);
    if (shown.length == 0) {
      shown = header.rows(channel -> true);
    }
    if (shown.length <= MOST) {
      return shown;
    }
    Set<Integer> chosen = new LinkedHashSet<>();
    Arrays.stream(header.rows(channel -> channel.type() == ChannelType.EOG))
        .limit(MOST_EYE_LEADS)
        .forEach(chosen::add);
    int[] placed = header.rows(c -> c.type() == ChannelType.EEG && c.position() != null);
    for (String site : Sites.TEN_TWENTY) {
      Position at = StandardPositions.of(site).orElseThrow();
      Arrays.stream(placed)
          .boxed()
          .max(Comparator.comparingDouble(row -> cosine(at, channels.get(row))))
          .ifPresent(chosen::add);
    }
    // Fibonacci hashing scatters labels that differ only by a number.
    Arrays.stream(shown)
        .boxed()
        .sorted(
            Comparator.<Integer, ChannelType>comparing(row -> channels.get(row).type())
                .thenComparingInt(row -> channels.get(row).label().hashCode() * 0x9E3779B9))
        .forEach(chosen::add);
    return chosen.stream().limit(MOST).mapToInt(row -> row).sorted().toArray();
  }

  private static double cosine(Position site, Channel channel) {
    Position at = requireNonNull(channel.position());
    return site.x() * at.x() + site.y() * at.y() + site.z() * at.z();
  }
}
