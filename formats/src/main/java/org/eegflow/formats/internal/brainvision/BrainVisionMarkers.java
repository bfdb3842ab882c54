package org.eegflow.formats.internal.brainvision;

import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eegflow.dsp.signal.Event;
import org.eegflow.dsp.signal.Timeline;
import org.eegflow.formats.internal.InfoBuilder;
import org.eegflow.formats.internal.Warnings;
import org.eegflow.formats.internal.binary.Fields;
import org.eegflow.formats.internal.binary.IniFile;
import org.eegflow.formats.internal.binary.Pauses;
import org.jspecify.annotations.Nullable;

/** The events, start time and pauses in a BrainVision .vmrk file. */
final class BrainVisionMarkers {
  private static final Pattern MARKER = Pattern.compile("mk\\d+ *=", Pattern.CASE_INSENSITIVE);
  private static final Pattern WITH_MICROSECONDS = Pattern.compile("\\d{20}");

  private BrainVisionMarkers() {}

  /** Adds the markers to a builder that already has the channels. */
  static void read(Path file, InfoBuilder info, Warnings warnings) throws IOException {
    List<String> lines = IniFile.read(file).lines("marker infos");
    NavigableMap<Long, Optional<LocalDateTime>> segments = new TreeMap<>();
    for (String line : lines) {
      Marker marker = Marker.parse(line);
      if (marker == null) {
        warnings.add("some markers have no usable position and are left out");
      } else if (marker.startsSegment()) {
        segments.merge(marker.sample(), marker.time(), (first, second) -> first.or(() -> second));
      }
    }
    info.startTime(segments.getOrDefault(0L, Optional.empty()).orElse(null));
    Pauses pauses = new Pauses(info);
    for (Map.Entry<Long, Optional<LocalDateTime>> segment : segments.entrySet()) {
      pauses.segment(segment.getKey(), segment.getValue().orElse(null));
    }
    Timeline timeline = info.timeline();
    double rateHz = info.rateHz();
    for (String line : lines) {
      Marker marker = Marker.parse(line);
      if (marker != null && marker.type().equalsIgnoreCase("Bad Interval")) {
        // One that names a channel counts for all, as a bad segment has no channel.
        double onset = timeline.secondsAt(marker.sample());
        long last = marker.sample() + Math.max(1, (long) Math.min(marker.points(), 1e15)) - 1;
        info.badSegment(onset, timeline.secondsAt(last) + 1 / rateHz - onset, "Bad Interval");
      } else if (marker != null && !marker.startsSegment()) {
        String label = marker.description().isEmpty() ? marker.type() : marker.description();
        info.event(new Event(timeline.secondsAt(marker.sample()), marker.points() / rateHz, label));
      }
    }
  }

  private record Marker(String type, String description, long sample, double points, String date) {

    static @Nullable Marker parse(String line) {
      Matcher key = MARKER.matcher(line);
      if (!key.lookingAt()) {
        return null;
      }
      String[] fields = BrainVisionHeader.fields(line.substring(key.end()), 6);
      double position = Fields.number(fields[2]);
      if (!(position >= 0 && position < 1e15)) {
        return null;
      }
      // Positions start at 1, but some recorders write 0 for the first sample.
      long sample = Math.max(0, Math.round(position) - 1);
      return new Marker(fields[0], fields[1], sample, Fields.number(fields[3]), fields[5]);
    }

    boolean startsSegment() {
      return type.equalsIgnoreCase("New Segment");
    }

    Optional<LocalDateTime> time() {
      int micros =
          WITH_MICROSECONDS.matcher(date).matches() ? Integer.parseInt(date, 14, 20, 10) : 0;
      return Optional.ofNullable(Fields.stamp(date)).map(time -> time.withNano(micros * 1000));
    }
  }
}
