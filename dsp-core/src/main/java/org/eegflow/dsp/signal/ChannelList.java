package org.eegflow.dsp.signal;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Channels as a user lists them: labels, numbers from 1 and ranges, such as {@code Fp1,4,7-19}. */
public final class ChannelList {
  private static final Pattern RANGE =
      Pattern.compile("(0|[1-9]\\d{0,8})(?: ?[-\u2013] ?(\\d{1,9}))?");
  private static final int SHOWN = 80;

  private ChannelList() {}

  /**
   * The rows that a list names, counted from 0, in its order and each once. A number is a position
   * even where labels are numbers too, unless it lies past the last channel.
   *
   * @throws IllegalArgumentException if an item names no channel
   */
  public static int[] resolve(List<String> items, List<Channel> channels) {
    return parts(items, channels).flatMapToInt(part -> rowsOf(part, channels)).distinct().toArray();
  }

  /** The rows that a list names, passing over the channels that are not there. */
  public static Set<Integer> present(List<String> items, List<Channel> channels) {
    return parts(items, channels)
        .flatMapToInt(part -> presentRows(part, channels))
        .boxed()
        .collect(toSet());
  }

  /** The row with a label. An exact label wins over another spelling, and that over an old name. */
  public static OptionalInt find(String label, List<Channel> channels) {
    String tidy = Labels.tidy(label);
    String key = Labels.key(label);
    List<Predicate<Channel>> tests =
        List.of(
            channel -> channel.label().equals(label),
            channel -> channel.originalLabel().equals(label),
            channel -> channel.label().equalsIgnoreCase(tidy),
            channel -> Labels.key(channel.label()).equals(key));
    return tests.stream()
        .flatMapToInt(
            test -> IntStream.range(0, channels.size()).filter(row -> test.test(channels.get(row))))
        .findFirst();
  }

  private static Stream<String> parts(List<String> items, List<Channel> channels) {
    Set<String> labels = channels.stream().map(Channel::label).collect(toSet());
    return items.stream()
        .flatMap(item -> labels.contains(item) ? Stream.of(item) : Stream.of(item.split(",", -1)))
        .filter(part -> !part.isBlank())
        .map(String::strip);
  }

  private static IntStream presentRows(String item, List<Channel> channels) {
    Matcher range = RANGE.matcher(item);
    int first = range.matches() ? Integer.parseInt(range.group(1)) : 0;
    int last = first == 0 || range.group(2) == null ? first : Integer.parseInt(range.group(2));
    if (first == 0 || first > last) {
      return find(item, channels).stream();
    }
    OptionalInt labelled = last > channels.size() ? find(item, channels) : OptionalInt.empty();
    return labelled.isPresent()
        ? labelled.stream()
        : IntStream.range(first - 1, Math.min(last, channels.size()));
  }

  private static IntStream rowsOf(String item, List<Channel> channels) {
    Matcher range = RANGE.matcher(item);
    if (range.matches()) {
      int first = Integer.parseInt(range.group(1));
      int last = range.group(2) == null ? first : Integer.parseInt(range.group(2));
      if (first >= 1 && first <= last && last <= channels.size()) {
        return IntStream.range(first - 1, last);
      }
    }
    OptionalInt row = find(item, channels);
    if (row.isEmpty()) {
      String hint = range.matches() ? " (numbers rise from 1 to " + channels.size() + ")" : "";
      throw new IllegalArgumentException(
          "no channel '" + item + "'" + hint + "; the recording has " + describe(channels));
    }
    return row.stream();
  }

  private static String describe(List<Channel> channels) {
    if (channels.isEmpty()) {
      return "no channels";
    }
    return channels.stream().limit(SHOWN).map(Channel::label).collect(joining(", "))
        + (channels.size() > SHOWN ? " and " + (channels.size() - SHOWN) + " more" : "");
  }
}
