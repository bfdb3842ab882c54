package org.eegflow.formats.write;

import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eegflow.dsp.signal.Header;

/** The header of an EDF+ file (Kemp and Olivan 2003), with X for every field about a person. */
final class EdfHeaderText {
  private static final String ANNOTATIONS = "EDF Annotations";
  private static final int LABEL_CHARACTERS = 16;

  private final StringBuilder text = new StringBuilder();

  private EdfHeaderText() {}

  /** The start, if it lies in the hundred years that two digits can spell. */
  static Optional<LocalDateTime> start(Header header) {
    return Optional.ofNullable(header.startTime())
        .filter(time -> time.getYear() >= 1985 && time.getYear() <= 2084);
  }

  /** The labels in ASCII and at most 16 characters, still all different. */
  static List<String> labels(Header header) {
    Set<String> taken = new HashSet<>(Set.of(ANNOTATIONS));
    List<String> labels = new ArrayList<>();
    for (String whole : header.labels()) {
      String label = cut(ascii(whole), LABEL_CHARACTERS);
      for (int number = 2; !taken.add(label); number++) {
        label = cut(ascii(whole), LABEL_CHARACTERS - ("~" + number).length()) + "~" + number;
      }
      labels.add(label);
    }
    return labels;
  }

  static byte[] of(Header header, EdfPlan plan, List<EdfScale> scales, int noteBytes) {
    Optional<LocalDateTime> start = start(header);
    int signals = scales.size() + 1;
    EdfHeaderText out = new EdfHeaderText();
    out.put(8, "0");
    out.put(80, "X X X X");
    out.put(80, "Startdate " + start.map(format("dd-MMM-yyyy")).orElse("X") + " X X X");
    out.put(16, start.map(format("dd.MM.yyHH.mm.ss")).orElse("01.01.8500.00.00"));
    out.put(8, 256 * (signals + 1));
    out.put(44, plan.isContinuous() ? "EDF+C" : "EDF+D");
    out.put(8, plan.records());
    out.put(8, plan.recordSeconds().toPlainString());
    out.put(4, signals);
    out.putEach(LABEL_CHARACTERS, labels(header).stream(), ANNOTATIONS);
    out.put(80 * signals, "");
    Stream<String> units =
        IntStream.range(0, scales.size())
            .mapToObj(i -> scales.get(i).unit(header.channels().get(i)));
    out.putEach(8, units.map(unit -> cut(ascii(unit), 8)), "");
    out.putEach(8, scales.stream().map(scale -> scale.min().toPlainString()), -1);
    out.putEach(8, scales.stream().map(scale -> scale.max().toPlainString()), 1);
    out.putEach(8, scales.stream().map(EdfScale::digitalMin), Short.MIN_VALUE);
    out.putEach(8, scales.stream().map(EdfScale::digitalMax), Short.MAX_VALUE);
    out.put(80 * signals, "");
    out.putEach(8, scales.stream().map(scale -> plan.recordSamples()), noteBytes / 2);
    out.put(32 * signals, "");
    return out.text.toString().getBytes(StandardCharsets.US_ASCII);
  }

  private void putEach(int width, Stream<?> channels, Object annotations) {
    channels.forEachOrdered(value -> put(width, value));
    put(width, annotations);
  }

  private void put(int width, Object value) {
    text.append(value).append(" ".repeat(width - value.toString().length()));
  }

  private static Function<LocalDateTime, String> format(String pattern) {
    return time ->
        DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH).format(time).toUpperCase(Locale.ROOT);
  }

  private static String ascii(String text) {
    String spelt = text.replaceAll("[\u00B5\u03BC]", "u").replace("\u00B0", "deg");
    return Normalizer.normalize(spelt, Normalizer.Form.NFKD)
        .replaceAll("\\p{M}", "")
        .replaceAll("[^ -~]", "_");
  }

  private static String cut(String text, int length) {
    return text.substring(0, Math.min(length, text.length())).strip();
  }
}
