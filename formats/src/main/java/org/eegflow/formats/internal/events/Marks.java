package org.eegflow.formats.internal.events;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eegflow.dsp.signal.BadSegment;
import org.eegflow.dsp.signal.Event;
import org.eegflow.dsp.signal.Gap;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Timeline;

/** Turns the events that mark a bad stretch or a cut into bad segments and gaps. */
public final class Marks {
  /** MNE's BAD_ and a reason. Without the underscore it must last, for a stimulus may be "bad". */
  private static final Pattern BAD = Pattern.compile("(?is)bad(?:(_)|[ /-]|$)(.*)");

  /** How EEGLAB, MNE and BrainVision call a cut, which their exports to other formats keep. */
  private static final Pattern CUT =
      Pattern.compile("(?is)(?:(?:bad|edge)[ _])?boundary|new segment(?:/.*)?");

  private Marks() {}

  static boolean isMark(Event event) {
    return CUT.matcher(event.label()).matches() || reason(event).isPresent();
  }

  /** The header with its marks moved. A cut at either end stays an event. */
  public static Header applied(Header header) {
    if (!header.hasRate() || header.samples() == 0) {
      return header;
    }
    Timeline timeline = header.timeline();
    NavigableMap<Long, Gap> gaps = new TreeMap<>();
    header.gaps().forEach(gap -> gaps.put(gap.sample(), gap));
    Set<BadSegment> bad = new LinkedHashSet<>(header.badSegments());
    List<Event> events = new ArrayList<>();
    for (Event event : header.events()) {
      if (CUT.matcher(event.label()).matches()) {
        // EEGLAB puts a cut half a sample before the first sample after it.
        long sample = timeline.spanOf(event.onset() + 0.25 / header.rateHz(), 0).start();
        if (sample <= 0 || sample >= header.samples()) {
          events.add(event);
        } else if (gaps.subMap(sample - 1, true, sample + 1, true).isEmpty()) {
          gaps.put(sample, new Gap(sample, 0));
        }
      } else {
        reason(event)
            .ifPresentOrElse(
                why ->
                    bad.add(
                        new BadSegment(
                            event.onset(), Math.max(event.duration(), 1 / header.rateHz()), why)),
                () -> events.add(event));
      }
    }
    return header
        .edit()
        .events(events)
        .gaps(List.copyOf(gaps.values()))
        .badSegments(
            bad.stream()
                .filter(one -> timeline.spanOf(one.onset(), one.duration()).length() > 0)
                .sorted(Comparator.comparingDouble(BadSegment::onset))
                .toList())
        .build();
  }

  private static Optional<String> reason(Event event) {
    Matcher bad = BAD.matcher(event.label());
    return bad.matches() && (bad.group(1) != null || event.duration() > 0)
        ? Optional.of(bad.group(2).isBlank() ? "marked" : bad.group(2).strip())
        : Optional.empty();
  }
}
