package org.eegflow.export.report;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Timeline;
import org.eegflow.pipeline.Json;

/** The rows of a report's timeline. Their size is bounded, however many marks there are. */
final class Lanes {
  private static final int MOST_OF_A_KIND = 6;

  /** Marks that are closer than this share of the recording look like one, and become one. */
  private static final double RESOLUTION = 1e-3;

  private Lanes() {}

  private record Mark(String label, double onset, double duration) {}

  /** The repairs are the text of each repairs.json, by the name of its folder. */
  static List<Object> of(Header header, Map<String, String> repairs, double seconds) {
    Timeline timeline = header.timeline();
    List<Object> lanes = new ArrayList<>();
    add(
        lanes,
        "bad",
        seconds,
        header.badSegments().stream()
            .map(bad -> new Mark(bad.reason(), bad.onset(), bad.duration())));
    repairs.forEach((step, json) -> add(lanes, "repair", seconds, repairsOf(step, json)));
    add(
        lanes,
        "gap",
        seconds,
        header.gaps().stream()
            .map(
                gap ->
                    new Mark(
                        "gaps", timeline.secondsAt(gap.sample()) - gap.seconds(), gap.seconds())));
    add(
        lanes,
        "event",
        seconds,
        header.events().stream()
            .map(event -> new Mark(event.label(), event.onset(), event.duration())));
    return lanes;
  }

  private static Stream<Mark> repairsOf(String step, String json) {
    try {
      return StreamSupport.stream(Json.read(json).spliterator(), false)
          .map(
              one -> new Mark(step, one.path("onset").asDouble(), one.path("duration").asDouble()));
    } catch (IOException e) {
      // An add-on's file of that name may be anything. It is still written, only not drawn.
      return Stream.empty();
    }
  }

  /** A lane for each of the commonest labels, and one for the rest. */
  private static void add(List<Object> lanes, String kind, double seconds, Stream<Mark> marks) {
    List<List<Mark>> groups =
        new ArrayList<>(
            marks
                .collect(Collectors.groupingBy(Mark::label, TreeMap::new, Collectors.toList()))
                .values());
    groups.sort(Comparator.comparingInt(group -> -group.size()));
    int own = groups.size() > MOST_OF_A_KIND ? MOST_OF_A_KIND - 1 : groups.size();
    groups
        .subList(0, own)
        .forEach(group -> lanes.add(lane(kind, group.get(0).label(), group, seconds)));
    if (own < groups.size()) {
      List<Mark> rest = groups.stream().skip(own).flatMap(List::stream).toList();
      lanes.add(lane(kind, (groups.size() - own) + " other labels", rest, seconds));
    }
  }

  private static Object lane(String kind, String label, List<Mark> marks, double seconds) {
    List<double[]> spans = new ArrayList<>();
    double total = 0;
    double reached = Double.NEGATIVE_INFINITY;
    for (Mark mark : marks.stream().sorted(Comparator.comparingDouble(Mark::onset)).toList()) {
      // Time in several marks, such as the repairs of two channels, counts once.
      total += Math.max(0, mark.duration() - Math.max(0, reached - mark.onset()));
      reached = Math.max(reached, mark.onset() + mark.duration());
      double start = Math.rint(1e3 * Math.max(0, mark.onset())) / 1e3;
      double end = Math.rint(1e3 * Math.min(seconds, mark.onset() + mark.duration())) / 1e3;
      double[] last = spans.isEmpty() ? null : spans.get(spans.size() - 1);
      if (last != null && start <= last[1] + RESOLUTION * seconds) {
        last[1] = Math.max(last[1], end);
      } else if (start <= end) {
        spans.add(new double[] {start, end});
      }
    }
    return Json.object(
        "kind", kind, "label", label, "count", marks.size(), "seconds", total, "spans", spans);
  }
}
