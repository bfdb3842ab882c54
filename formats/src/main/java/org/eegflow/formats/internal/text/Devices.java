package org.eegflow.formats.internal.text;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eegflow.formats.internal.channels.ChannelTypes;

/** The tables of consumer headsets, which log motion, battery and more beside the electrodes. */
final class Devices {
  private static final String COUNTER = "Sample Index";
  private static final Pattern CHANNEL_COUNT = Pattern.compile("Number of channels = (\\d{1,3})");
  private static final Pattern EMOTIV_LABELS =
      Pattern.compile("(?s)title:.*?[,;]\\s*labels:([^,;]+)");

  /**
   * By the number of columns, the electrodes of BrainFlow's Ganglion, Cyton and Cyton with Daisy.
   */
  private static final Map<Integer, Integer> BRAINFLOW_ELECTRODES =
      Map.of(15, 4, 25, 4, 24, 8, 32, 16);

  private Devices() {}

  static boolean isMindMonitor(List<String> names) {
    return names.stream().anyMatch("RAW_TP9"::equalsIgnoreCase);
  }

  /** Which of a table's columns may be signals. */
  static Predicate<String> electrodes(List<String> names) {
    if (names.stream().anyMatch("EXG Channel 0"::equalsIgnoreCase)) {
      return name -> name.matches("(?i)EXG Channel \\d+");
    } else if (names.stream().anyMatch("EEG.Counter"::equalsIgnoreCase)) {
      return name -> name.matches("(?i)EEG\\..*") && ChannelTypes.isElectrode(name);
    } else if (names.contains("COUNTER") && names.contains("INTERPOLATED")) {
      return ChannelTypes::isElectrode;
    } else if (isMindMonitor(names)) {
      return name -> name.matches("(?i)(?:RAW|AUX)_.*");
    }
    return name -> true;
  }

  /** Emotiv's older programs name all columns in one cell of the title. Empty for another row. */
  static List<String> namesInTitle(Sample.Row title) {
    Matcher labels = EMOTIV_LABELS.matcher(title.text().replace("\"", ""));
    // Its two columns of whole seconds and of milliseconds are no clock by themselves.
    return labels.lookingAt()
        ? Stream.of(labels.group(1).strip().split("\\s+", -1))
            .map(name -> name.startsWith("TIME_STAMP") ? "part of " + name : name)
            .toList()
        : List.of();
  }

  /** The names of a table that has none, as far as its maker shows; otherwise empty. */
  static List<String> names(Layout layout, List<String> warnings) {
    if (layout.preamble().contains("OpenBCI")) {
      // A counter, the electrodes, then three motion columns or more.
      Matcher stated = CHANNEL_COUNT.matcher(layout.preamble());
      return counterAndElectrodes(
          stated.find()
              ? Integer.parseInt(stated.group(1))
              : layout.width() > 16 ? 16 : layout.width() > 11 ? 8 : 4);
    }
    int width = layout.width();
    int clock =
        IntStream.of(width - 2, width - 1)
            .filter(column -> column > 0 && isUnixTime(layout, column))
            .findFirst()
            .orElse(-1);
    return clock < 0 ? List.of() : brainFlow(layout, clock, warnings);
  }

  /** BrainFlow ends a row with its clock and a marker, and does not say which board it was. */
  private static List<String> brainFlow(Layout layout, int clock, List<String> warnings) {
    int electrodes = BRAINFLOW_ELECTRODES.getOrDefault(clock + 2, 0);
    boolean counted = isCounter(layout);
    List<String> names = new ArrayList<>(counted ? counterAndElectrodes(electrodes) : List.of());
    boolean known = counted && electrodes > 0;
    while (names.size() < clock) {
      names.add((known ? "Other " : "Ch") + (names.size() + 1));
    }
    names.addAll(List.of("Timestamp", "Marker"));
    warnings.add(
        "the columns have no names and are read as BrainFlow's, with "
            + (known
                ? "EEG in columns 2 to " + (electrodes + 1)
                : "channels that may not all be EEG")
            + " and the time in column "
            + (clock + 1)
            + "; name the columns if that is wrong");
    return names;
  }

  private static List<String> counterAndElectrodes(int count) {
    return Stream.concat(
            Stream.of(COUNTER), IntStream.range(0, count).mapToObj(i -> "EXG Channel " + i))
        .toList();
  }

  /** Seconds that lie between 2001 and 2096 and move by less than a minute over the first rows. */
  private static boolean isUnixTime(Layout layout, int column) {
    DoubleSummaryStatistics times = values(layout, column).summaryStatistics();
    return times.getMin() > 1e9 && times.getMax() < 4e9 && times.getMax() - times.getMin() < 60;
  }

  /**
   * A packet number has one byte, repeats where a packet holds two samples, and skips lost ones.
   */
  private static boolean isCounter(Layout layout) {
    return values(layout, 0)
        .allMatch(value -> value == Math.rint(value) && value >= 0 && value < 1 << 16);
  }

  private static DoubleStream values(Layout layout, int column) {
    return layout.body().stream()
        .mapToDouble(row -> layout.sample().decimals().parse(row.cell(column)));
  }
}
