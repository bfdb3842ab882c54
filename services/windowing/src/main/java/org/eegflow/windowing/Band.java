package org.eegflow.windowing;

import static java.util.Objects.requireNonNull;
import static org.eegflow.dsp.internal.Checks.require;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.eegflow.dsp.filter.Butterworth;
import org.eegflow.dsp.filter.IirFilter;
import org.eegflow.dsp.internal.Numbers;
import org.eegflow.pipeline.step.Kind;
import org.jspecify.annotations.Nullable;

/**
 * A named range of frequencies, both edges included.
 *
 * @param filters run in order, forward and backward, before the spectrum is taken
 */
record Band(String name, double lowHz, double highHz, List<Filter> filters) {
  static final Kind<List<Band>> BANDS =
      new Kind<>("classic, or named bands such as {alpha: [8, 13]}", Band::readAll);

  private static final Kind<List<Double>> EDGES =
      Kind.NUMBER
          .list()
          .where(
              "two rising frequencies, such as [8, 13]",
              hz -> hz.size() == 2 && hz.get(0) >= 0 && hz.get(0) < hz.get(1));
  private static final List<Band> CLASSIC =
      List.of(
          new Band("delta", 0.5, 4, List.of()),
          new Band("theta", 4, 8, List.of()),
          new Band("alpha", 8, 13, List.of()),
          new Band("beta", 13, 30, List.of()),
          new Band("gamma", 30, 45, List.of()));

  /** A Butterworth filter. A high-pass has no upper edge and a low-pass no lower one. */
  record Filter(String kind, int order, double lowHz, double highHz) {
    /** Empty, or a high-pass for a band-pass, if it does not lie below Nyquist. */
    Optional<IirFilter> design(double rateHz, Consumer<String> leftOut) {
      boolean fits = highHz < rateHz / 2;
      if (!fits) {
        leftOut.accept(
            "the "
                + kind
                + " edge at "
                + Numbers.plain(highHz)
                + " Hz is left out, as it does not lie below Nyquist");
      }
      if (kind.equals("highpass") || (kind.equals("bandpass") && !fits)) {
        return Optional.of(Butterworth.highpass(order, lowHz, rateHz));
      }
      return Optional.of(kind)
          .filter(any -> fits)
          .map(
              any ->
                  switch (kind) {
                    case "lowpass" -> Butterworth.lowpass(order, highHz, rateHz);
                    case "bandpass" -> Butterworth.bandpass(order, lowHz, highHz, rateHz);
                    default -> Butterworth.bandstop(order, lowHz, highHz, rateHz);
                  });
    }
  }

  private static @Nullable List<Band> readAll(Object value) {
    if (value instanceof Map<?, ?> map) {
      return map.isEmpty()
          ? null
          : map.entrySet().stream()
              .map(e -> read(String.valueOf(e.getKey()), e.getValue()))
              .toList();
    }
    List<String> classic = CLASSIC.stream().map(Band::name).toList();
    List<String> names =
        Kind.choice(Stream.concat(Stream.of("classic"), classic.stream()).toArray(String[]::new))
            .list()
            .read(value);
    return names.isEmpty()
        ? null
        : names.contains("classic")
            ? CLASSIC
            : names.stream().distinct().map(name -> CLASSIC.get(classic.indexOf(name))).toList();
  }

  private static Band read(String name, @Nullable Object value) {
    require(
        name.matches("[\\p{L}\\p{N}][\\p{L}\\p{N} ._-]{0,63}"),
        "must have names of letters, digits, spaces and . _ -, got '%s'",
        name);
    Map<?, ?> fields =
        value instanceof Map<?, ?> map ? map : Map.of("range", value == null ? "" : value);
    require(
        fields.get("range") != null
            && Set.of("range", "filters")
                .containsAll(fields.keySet().stream().map(String::valueOf).toList()),
        "'%s' must be [low, high], or hold a range and filters",
        name);
    Object filters = fields.get("filters");
    try {
      List<Double> edges = EDGES.read(requireNonNull(fields.get("range")));
      Kind<Filter> filter =
          new Kind<>(
              "filters such as {bandpass: [0.5, 16], order: 5} or {highpass: 1}", Band::readFilter);
      return new Band(
          name,
          edges.get(0),
          edges.get(1),
          filters == null ? List.of() : filter.list().read(filters));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("'" + name + "' " + e.getMessage(), e);
    }
  }

  private static @Nullable Filter readFilter(Object value) {
    if (!(value instanceof Map<?, ?> map)) {
      return null;
    }
    Map<?, ?> fields = new HashMap<>(map);
    Object given = fields.remove("order");
    int order = given == null ? 4 : Kind.whole(1, Butterworth.MAX_ORDER).read(given);
    if (fields.size() != 1 || fields.containsValue(null)) {
      return null;
    }
    Map.Entry<?, ?> only = fields.entrySet().iterator().next();
    String kind =
        Kind.choice("highpass", "lowpass", "bandpass", "bandstop")
            .read(String.valueOf(only.getKey()));
    if (kind.startsWith("band")) {
      List<Double> edges = EDGES.read(only.getValue());
      return new Filter(kind, order, Kind.POSITIVE.read(edges.get(0)), edges.get(1));
    }
    double hz = Kind.POSITIVE.read(only.getValue());
    return kind.equals("highpass")
        ? new Filter(kind, order, hz, 0)
        : new Filter(kind, order, 0, hz);
  }
}
