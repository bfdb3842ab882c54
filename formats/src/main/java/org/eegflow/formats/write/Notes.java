package org.eegflow.formats.write;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.Event;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.ReferenceState;
import org.eegflow.dsp.signal.Timeline;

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

  /** The same with onsets and durations in stored samples. One inside a gap moves to its end. */
  static List<Event> inStoredSamples(Header header) {
    double rateHz = header.rateHz();
    Timeline timeline = header.timeline();
    List<Event> events = new ArrayList<>();
    for (Event event : of(header)) {
      double start = storedSample(timeline, rateHz, event.onset());
      double length =
          header.gaps().isEmpty()
              ? event.duration() * rateHz
              : storedSample(timeline, rateHz, event.onset() + event.duration()) - start;
      events.add(
          new Event(start, Math.max(0, length), event.label(), event.table(), event.columns()));
    }
    return events;
  }

  private static double storedSample(Timeline timeline, double rateHz, double seconds) {
    long sample = timeline.spanOf(seconds, 0).start();
    double rest = (seconds - timeline.secondsAt(sample)) * rateHz;
    return sample + (sample > 0 && rest < -0.5 ? 0 : rest);
  }

  /** The events' other fields. A table's own times and labels would contradict those written. */
  static List<String> columns(List<Event> events) {
    return events.stream()
        .flatMap(event -> event.columns().keySet().stream())
        .distinct()
        .filter(name -> !name.matches("(?i)onset|duration|trial_type|sample|latency"))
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
