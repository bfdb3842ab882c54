package org.eegflow.formats.internal.events;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eegflow.dsp.signal.Event;

/** Finds the events that two sources both give, as a BIDS table repeats a recording's markers. */
public final class Repeats {
  /** The field that keeps the other source's label, so that it still selects the event. */
  private static final String ALSO = "also_labelled";

  private static final String BETWEEN_LABELS = " | ";

  /** Tables round their onsets to milliseconds. */
  private static final double SAME_ONSET_SECONDS = 0.002;

  /** This many events of one label do not all meet another source's by chance. */
  private static final int FEWEST_RENAMED = 3;

  /** How many events at one instant are tried, which bounds the work for a damaged file. */
  private static final int MOST_AT_ONE_ONSET = 32;

  private static final Pattern CODE =
      Pattern.compile("(?:[a-z]|condition|trigger)? ?(\\d{1,9})(?:\\.0+)?");

  private final List<Event> kept;
  private final double slack;
  private final NavigableMap<Double, List<Integer>> free = new TreeMap<>();

  private Repeats(List<Event> kept, double rateHz) {
    this.kept = kept;
    slack = slack(rateHz);
    for (int i = 0; i < kept.size(); i++) {
      free.computeIfAbsent(kept.get(i).onset(), onset -> new ArrayList<>()).add(i);
    }
  }

  /** Both lists in order of onset. One that is in both keeps the label and fields of each. */
  public static List<Event> merged(List<Event> kept, List<Event> others, double rateHz) {
    int[] partners = new Repeats(kept, rateHz).partners(others);
    List<Event> all = new ArrayList<>(kept);
    List<Event> rest = new ArrayList<>();
    for (int i = 0; i < partners.length; i++) {
      if (partners[i] < 0) {
        rest.add(others.get(i));
      } else {
        all.set(partners[i], joined(kept.get(partners[i]), others.get(i)));
      }
    }
    return Stream.concat(rest.stream(), all.stream())
        .sorted(Comparator.comparingDouble(Event::onset))
        .toList();
  }

  /** Those of the others that the kept ones do not repeat. */
  public static List<Event> without(List<Event> kept, List<Event> others, double rateHz) {
    int[] partners = new Repeats(kept, rateHz).partners(others);
    return IntStream.range(0, partners.length)
        .filter(i -> partners[i] < 0)
        .mapToObj(others::get)
        .toList();
  }

  /** An event's label, and those that other sources gave it. */
  public static List<String> labels(Event event) {
    String also = event.columns().get(ALSO);
    return also == null
        ? List.of(event.label())
        : Stream.concat(
                Stream.of(event.label()), Stream.of(also.split(Pattern.quote(BETWEEN_LABELS), -1)))
            .toList();
  }

  /** How far two onsets of one event may differ: writers count samples from 0 or from 1. */
  static double slack(double rateHz) {
    return rateHz > 0 ? Math.max(SAME_ONSET_SECONDS, 1.01 / rateHz) : SAME_ONSET_SECONDS;
  }

  /** For each of the others, the index of the kept event that it is, or -1. */
  private int[] partners(List<Event> others) {
    int[] partners = new int[others.size()];
    Arrays.setAll(partners, i -> take(others.get(i), one -> isSame(one, others.get(i))));
    // A table may rename every marker: S 1 becomes standard.
    Map<String, List<Integer>> byLabel = new LinkedHashMap<>();
    for (int i = 0; i < partners.length; i++) {
      if (partners[i] < 0) {
        byLabel.computeIfAbsent(others.get(i).label(), label -> new ArrayList<>()).add(i);
      }
    }
    List<List<Integer>> met =
        byLabel.values().stream()
            .filter(rows -> rows.stream().allMatch(i -> near(others.get(i)).findAny().isPresent()))
            .toList();
    if (met.stream().mapToInt(List::size).sum() >= FEWEST_RENAMED) {
      met.stream()
          .flatMap(List::stream)
          .forEach(i -> partners[i] = take(others.get(i), one -> true));
    }
    return partners;
  }

  private int take(Event other, Predicate<Event> fits) {
    Optional<Integer> found = near(other).filter(i -> fits.test(kept.get(i))).findFirst();
    found.ifPresent(i -> requireNonNull(free.get(kept.get(i).onset())).remove(i));
    return found.orElse(-1);
  }

  private Stream<Integer> near(Event other) {
    return free.subMap(other.onset() - slack, true, other.onset() + slack, true).values().stream()
        .flatMap(List::stream)
        .limit(MOST_AT_ONE_ONSET);
  }

  private static boolean isSame(Event one, Event other) {
    List<String> keys = labels(other).stream().map(Repeats::key).toList();
    return Stream.concat(labels(one).stream(), Stream.ofNullable(one.columns().get("value")))
        .map(Repeats::key)
        .anyMatch(keys::contains);
  }

  /** MNE's {@code Stimulus/S 1}, BrainVision's {@code S 1} and the code 1 have one key. */
  private static String key(String label) {
    String bare =
        label
            .substring(label.indexOf('/') + 1)
            .toLowerCase(Locale.ROOT)
            .strip()
            .replaceAll("\\s+", " ");
    Matcher code = CODE.matcher(bare);
    return code.matches() ? Integer.valueOf(code.group(1)).toString() : bare;
  }

  private static Event joined(Event kept, Event other) {
    Map<String, String> fields = new LinkedHashMap<>(kept.columns());
    other.columns().forEach(fields::putIfAbsent);
    String also =
        Stream.of(kept, other)
            .flatMap(one -> labels(one).stream())
            .distinct()
            .skip(1)
            .collect(joining(BETWEEN_LABELS));
    if (!also.isEmpty()) {
      fields.put(ALSO, also);
    }
    return new Event(kept.onset(), kept.duration(), kept.label(), kept.table(), fields);
  }
}
