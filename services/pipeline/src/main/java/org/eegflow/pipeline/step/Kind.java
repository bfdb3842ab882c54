package org.eegflow.pipeline.step;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eegflow.dsp.internal.Numbers;
import org.jspecify.annotations.Nullable;

/**
 * The values that an option takes.
 *
 * @param description completes "must be ...": {@code a number above 0}
 * @param reader gives null for a YAML value that does not fit, or throws {@link
 *     IllegalArgumentException} to say more than that
 */
public record Kind<T>(String description, Function<Object, @Nullable T> reader) {
  private static final Pattern DECIMAL =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
  private static final Pattern LENGTH =
      Pattern.compile("(-?\\d{0,9}\\.?\\d{1,15}) ?(ms|s|sec|min|h)");
  private static final Map<String, Double> SECONDS =
      Map.of("ms", 0.001, "s", 1.0, "sec", 1.0, "min", 60.0, "h", 3600.0);
  private static final Map<String, Boolean> FLAGS =
      Map.of("true", true, "yes", true, "on", true, "false", false, "no", false, "off", false);

  public static final Kind<Double> NUMBER = new Kind<>("a number", Kind::toNumber);
  public static final Kind<Double> POSITIVE = NUMBER.where("a number above 0", x -> x > 0);
  public static final Kind<Double> SHARE =
      NUMBER.where("a number from 0 to 1", x -> x >= 0 && x <= 1);
  public static final Kind<Boolean> FLAG =
      new Kind<>("true or false", value -> FLAGS.get(lowerCase(value)));
  public static final Kind<String> TEXT =
      new Kind<>(
          "text",
          value -> value instanceof List || value instanceof Map ? null : value.toString().strip());

  /** A time that may be zero or negative. A bare number is seconds. */
  public static final Kind<Length> OFFSET =
      new Kind<>("a time such as -200ms or 2s", Kind::toLength);

  public static final Kind<Length> LENGTH_OF_TIME =
      OFFSET.where("a length of time such as 10s, 2min or 1h", length -> length.seconds() > 0);

  /** Labels, numbers from 1 and ranges; {@code ChannelList} resolves them. */
  public static final Kind<List<String>> CHANNELS =
      new Kind<>("channels, such as [Fp1, Cz] or 1-19", value -> TEXT.list().reader.apply(value));

  public static Kind<Integer> whole(int least, int most) {
    return NUMBER
        .where(
            "a whole number from " + least + " to " + most,
            x -> x == Math.rint(x) && x >= least && x <= most)
        .map(Double::intValue);
  }

  /** One of some words, in any letter case. */
  public static Kind<String> choice(String... words) {
    List<String> valid = List.of(words);
    String description = "one of " + String.join(", ", valid);
    return new Kind<>(
        description,
        value -> {
          String word = lowerCase(value);
          if (!valid.contains(word)) {
            throw new IllegalArgumentException(
                "must be " + description + ", got " + show(value) + Suggestions.hint(word, valid));
          }
          return word;
        });
  }

  /** One of an enum's constants, in lower case with hyphens. */
  public static <E extends Enum<E>> Kind<E> choice(Class<E> type) {
    List<E> constants = List.of(type.getEnumConstants());
    List<String> words =
        constants.stream().map(e -> lowerCase(e.name()).replace('_', '-')).toList();
    return choice(words.toArray(String[]::new)).map(word -> constants.get(words.indexOf(word)));
  }

  /** A list of these. A single value counts as a list of one. */
  public Kind<List<T>> list() {
    return new Kind<>(
        "a list, each " + description,
        value -> {
          List<?> items = value instanceof List<?> list ? list : List.of(value);
          return items.stream().map(item -> read(item == null ? "" : item)).toList();
        });
  }

  public Kind<T> where(String newDescription, Predicate<T> valid) {
    return new Kind<>(
        newDescription,
        value -> {
          T read = reader.apply(value);
          return read != null && valid.test(read) ? read : null;
        });
  }

  public <U> Kind<U> map(Function<T, U> convert) {
    return new Kind<>(description, value -> convert.apply(read(value)));
  }

  /**
   * Converts a YAML value.
   *
   * @throws IllegalArgumentException with a message that follows the option's name
   */
  public T read(Object value) {
    T read = reader.apply(value);
    if (read == null) {
      String hint =
          value.toString().matches("-?\\d+,\\d+\\D*") ? "; write decimals with a point" : "";
      throw new IllegalArgumentException("must be " + description + ", got " + show(value) + hint);
    }
    return read;
  }

  private static String show(Object value) {
    String text = value.toString();
    return "'" + (text.length() > 60 ? text.substring(0, 60) + "..." : text) + "'";
  }

  private static String lowerCase(Object value) {
    return value.toString().strip().toLowerCase(Locale.ROOT);
  }

  private static @Nullable Double toNumber(Object value) {
    String text = value.toString().strip();
    double number = DECIMAL.matcher(text).matches() ? Double.parseDouble(text) : Double.NaN;
    return Double.isFinite(number) ? number : null;
  }

  private static @Nullable Length toLength(Object value) {
    Double bare = toNumber(value);
    if (bare != null && Math.abs(bare) < 1e9 && (bare == 0 || Math.abs(bare) > 1e-9)) {
      return new Length(Numbers.plain(bare) + "s", bare);
    }
    Matcher match = LENGTH.matcher(lowerCase(value));
    return match.matches()
        ? new Length(
            match.group(1) + match.group(2),
            Double.parseDouble(match.group(1)) * requireNonNull(SECONDS.get(match.group(2))))
        : null;
  }
}
