package org.eegflow.windowing;

import java.util.Comparator;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.eegflow.dsp.signal.BadSegment;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Span;
import org.eegflow.dsp.signal.Timeline;

/** A header's bad segments, as stored samples. */
final class BadSpans {
  private record Marked(long end, String reason) {}

  /** By start, only those that reach further than any before them. */
  private final NavigableMap<Long, Marked> byStart = new TreeMap<>();

  BadSpans(Header header) {
    Timeline timeline = header.timeline();
    long reach = 0;
    for (BadSegment bad :
        header.badSegments().stream()
            .sorted(Comparator.comparingDouble(BadSegment::onset))
            .toList()) {
      Span span = timeline.spanOf(bad.onset(), bad.duration());
      if (span.length() > 0 && span.end() > reach) {
        reach = span.end();
        byStart.put(span.start(), new Marked(reach, bad.reason()));
      }
    }
  }

  /** The reason of a bad segment that overlaps a span. */
  Optional<String> reasonAt(Span span) {
    return Optional.ofNullable(byStart.lowerEntry(span.end()))
        .map(Map.Entry::getValue)
        .filter(marked -> marked.end() > span.start())
        .map(Marked::reason);
  }
}
