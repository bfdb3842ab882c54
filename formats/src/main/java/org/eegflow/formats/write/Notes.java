package org.eegflow.formats.write;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.Event;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.ReferenceState;

/** What the writers say about events, bad segments and gaps. */
final class Notes {
  private Notes() {}

  /** The events and bad segments in order of onset. MNE rejects what starts with BAD. */
  static List<Event> of(Header header) {
    Stream<Event> bad =
        header.badSegments().stream()
            .map(
                segment ->
                    new Event(segment.onset(), segment.duration(), "BAD_" + segment.reason()));
    return Stream.concat(header.events().stream(), bad)
        .sorted(Comparator.comparingDouble(Event::onset))
        .toList();
  }

  static List<String> ofLostGaps(String format, Header header) {
    return header.gaps().isEmpty()
        ? List.of()
        : List.of(
            format
                + " has no place for gaps, so the stretches lie end to end; EDF keeps their times");
  }

  /** Seconds to the nearest 100 ns, as EDF+ and BIDS spell them. */
  static String seconds(double value) {
    return new BigDecimal(value)
        .setScale(7, RoundingMode.HALF_EVEN)
        .stripTrailingZeros()
        .toPlainString();
  }

  static String reference(Header header) {
    return header.reference().kind() == ReferenceState.Kind.CHANNELS
        ? String.join(" ", header.reference().channels())
        : header.reference().kind().name().toLowerCase(Locale.ROOT);
  }

  /** The type as BIDS and EEGLAB name it. */
  static String type(Channel channel) {
    return switch (channel.type()) {
      case TRIGGER -> "TRIG";
      case OTHER -> "MISC";
      default -> channel.type().name();
    };
  }
}
