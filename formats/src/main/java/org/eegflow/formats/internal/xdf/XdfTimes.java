package org.eegflow.formats.internal.xdf;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.eegflow.dsp.internal.Numbers;
import org.eegflow.dsp.signal.Event;
import org.eegflow.formats.FormatException;
import org.eegflow.formats.internal.InfoBuilder;
import org.eegflow.formats.internal.Limits;
import org.eegflow.formats.internal.Warnings;
import org.eegflow.formats.internal.binary.BinaryFile;

/**
 * Finds a stream's gaps from its stamps, and puts each marker at the sample with the nearest one.
 */
final class XdfTimes {
  /** Samples are stamped in bursts, so only a step of over a second and ten periods is a gap. */
  private static final double GAP_SECONDS = 1;

  private static final double GAP_PERIODS = 10;

  /** Two crystals differ by far less; over the seconds that follow, so does a burst. */
  private static final double SAME_RATE = 0.01;

  private static final double JUDGED_SECONDS = 30;

  private XdfTimes() {}

  /** The events of all marker streams, with onsets on the recorder's clock, in their order. */
  static List<Event> markers(BinaryFile file, List<XdfStream> streams) throws IOException {
    List<XdfStream> sources =
        streams.stream().filter(one -> one.isMarkers() && !one.chunks.isEmpty()).toList();
    Limits.events(file.path(), sources.stream().mapToLong(XdfStream::samples).sum());
    List<Event> markers = new ArrayList<>();
    for (XdfStream stream : sources) {
      DoubleUnaryOperator clock = stream.offsets.corrector();
      for (XdfCursor cursor = new XdfCursor(file, stream); cursor.next(); ) {
        String label = cursor.text();
        Map<String, String> fields =
            new LinkedHashMap<>(sources.size() > 1 ? Map.of("stream", stream.name) : Map.of());
        for (int channel = 2; channel <= stream.channels; channel++) {
          fields.put("value" + channel, cursor.text());
        }
        double time = clock.applyAsDouble(cursor.stamp());
        if (!label.isEmpty() && Double.isFinite(time)) {
          markers.add(new Event(time, 0, label, "", fields));
        }
      }
    }
    markers.sort(Comparator.comparingDouble(Event::onset));
    return markers;
  }

  /** Adds the gaps and the markers to a builder that has the stream's channels. */
  static void read(
      BinaryFile file, XdfStream stream, List<Event> markers, InfoBuilder info, Warnings warnings)
      throws IOException {
    double period = 1 / stream.rateHz;
    double longest = Math.max(GAP_SECONDS, GAP_PERIODS * period);
    int frameBytes = stream.channels * requireNonNull(stream.type).bytes;
    DoubleUnaryOperator clock = stream.offsets.corrector();
    Deque<Event> waiting = new ArrayDeque<>(markers);
    double lastStamp = Double.NaN;
    double lastOnset = 0;
    double lost = 0;
    double stampedSeconds = 0;
    long steps = 0;
    XdfCursor cursor = new XdfCursor(file, stream);
    for (long sample = 0; cursor.next(); sample++) {
      cursor.take(frameBytes);
      double stamp = clock.applyAsDouble(cursor.stamp());
      double step = stamp - lastStamp;
      boolean follows = Math.abs(step) <= longest;
      if (follows) {
        stampedSeconds += step;
        steps++;
      } else if (sample > 0) {
        double seconds = step > 0 && step < 1e9 ? Math.rint((step - period) * 1e6) / 1e6 : 0;
        info.gap(sample, seconds);
        lost += seconds;
        if (seconds == 0) {
          warnings.add(
              "stamps run backwards; each such place is a gap of no length, and markers near it may be misplaced");
        }
      }
      double onset = sample / stream.rateHz + lost;
      while (!waiting.isEmpty() && waiting.getFirst().onset() <= stamp) {
        Event marker = waiting.removeFirst();
        double early = stamp - marker.onset();
        // One that came while no sample did keeps its own time.
        add(
            marker,
            !follows
                ? onset - (early < period / 2 ? 0 : early)
                : early <= step / 2 ? onset : lastOnset,
            info);
      }
      lastStamp = stamp;
      lastOnset = onset;
    }
    for (Event marker : waiting) {
      double late = marker.onset() - lastStamp;
      add(marker, lastOnset + (late < period / 2 ? 0 : late), info);
    }
    if (stampedSeconds > JUDGED_SECONDS
        && Math.abs(steps / stampedSeconds * period - 1) > SAME_RATE) {
      warnings.add(
          "the stamps give "
              + Numbers.plain(Math.rint(10 * steps / stampedSeconds) / 10)
              + " samples a second, but the declared "
              + Numbers.plain(stream.rateHz)
              + " Hz is used; samples were lost, or every frequency is off by as much");
    }
  }

  private static void add(Event marker, double onset, InfoBuilder info) throws FormatException {
    info.event(new Event(onset, 0, marker.label(), "", marker.columns()));
  }
}
