package org.eegflow.pipeline.cut;

import java.util.Comparator;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.eegflow.dsp.signal.BadSegment;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Span;
import org.eegflow.dsp.signal.Timeline;

/** A header's bad segments, as stored samples. */
public final class BadTime {
  /** The name of the metric that says how much of a span is bad. */
  public static final String SHARE = "bad-share";

  /** The reason of a segment in which ingestion found no signal, though the file marks none. */
  public static final String DROPOUT = "dropout";

  private record Marked(long end, String reason) {}

  /** By start, with what earlier ones cover cut off. */
  private final NavigableMap<Long, Marked> byStart = new TreeMap<>();

  public BadTime(Header header) {
    this(header, segment -> true);
  }

  /** Only the segments that pass a test. */
  public BadTime(Header header, Predicate<BadSegment> minded) {
    Timeline timeline = header.timeline();
    long reach = 0;
    for (BadSegment bad :
        header.badSegments().stream()
            .filter(minded)
            .sorted(Comparator.comparingDouble(BadSegment::onset))
            .toList()) {
      Span span = timeline.spanOf(bad.onset(), bad.duration());
      if (span.length() > 0 && span.end() > reach) {
        byStart.put(Math.max(reach, span.start()), new Marked(span.end(), bad.reason()));
        reach = span.end();
      }
    }
  }

  /** The reason of a bad segment that overlaps a span. */
  public Optional<String> reasonAt(Span span) {
    return Optional.ofNullable(byStart.lowerEntry(span.end()))
        .map(Map.Entry::getValue)
        .filter(marked -> marked.end() > span.start())
        .map(Marked::reason);
  }

  public boolean touches(Span span) {
    return reasonAt(span).isPresent();
  }

  /** The share of a span's samples that lie in a bad segment. */
  public double share(Span span) {
    long first = Objects.requireNonNullElse(byStart.floorKey(span.start()), span.start());
    long bad = 0;
    for (Map.Entry<Long, Marked> each : byStart.subMap(first, span.end()).entrySet()) {
      bad +=
          Math.max(
              0,
              Math.min(span.end(), each.getValue().end()) - Math.max(span.start(), each.getKey()));
    }
    return bad / (double) Math.max(1, span.length());
  }
}
