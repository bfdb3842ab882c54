package org.eegflow.formats.internal.text;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eegflow.formats.FormatException;
import org.eegflow.formats.internal.Limits;
import org.eegflow.formats.internal.Units;
import org.eegflow.formats.internal.channels.ChannelTypes;
import org.eegflow.formats.internal.text.Sample.Row;

/**
 * Where the column names, the units and the samples of a table are.
 *
 * @param preamble the titles and comments above the samples; they may name a patient
 * @param names one for each column, or none if the table has no such row
 * @param units one for each column, or none
 * @param body the first rows of samples
 */
record Layout(
    Sample sample,
    String preamble,
    List<String> names,
    List<String> units,
    List<Row> body,
    int width) {
  /** A wider table with no names is taken to hold one channel in each row. */
  private static final int WIDEST_UNNAMED = 1100;

  private static final Pattern UNIT =
      Pattern.compile(
          "(?i)[(\\[]?(?:units?:?|s|secs?|seconds?|ms|msec|[u\u00B5\u03BC]s|hz|g|%|-|#|a\\.?u\\.?|n/a|bpm|\u00B0c|samples?|counts?)[)\\]]?");

  static Layout of(Path file) throws IOException {
    Sample sample = Sample.of(file);
    List<Row> rows = sample.rows().stream().filter(row -> !row.isComment()).toList();
    int first = firstRowOfNumbers(rows);
    if (first < 0) {
      throw new FormatException(
          file,
          "has no rows of numbers; a recording needs one row for each sample and one column for each channel");
    }
    if (isRowOfNumberedNames(rows, first)) {
      first++;
    } else if (first > 1 && isDamagedFirstSample(rows.get(first - 1), rows.get(first - 2))) {
      first--;
    }
    // Empty rows between the names and the first numbers are samples that are missing.
    int above = first;
    while (above > 0
        && !rows.get(above - 1).isRule()
        && rows.get(above - 1).cells().stream().allMatch(Decimals::isMissing)) {
      above--;
    }
    List<Row> body = rows.subList(above, rows.size());
    while (above > 0 && rows.get(above - 1).isRule()) {
      above--;
    }
    int width = commonWidth(rows.subList(first, rows.size()));
    List<String> units = List.of();
    if (above > 0 && isRowOfUnits(rows.get(above - 1))) {
      units = rows.get(--above).cells().stream().map(Layout::bare).toList();
    }
    while (above > 0 && (rows.get(above - 1).isRule() || rows.get(above - 1).width() == 0)) {
      above--;
    }
    if (above > 1
        && electrodes(rows.get(above - 1)) == 0
        && 2 * electrodes(rows.get(above - 2)) > width) {
      above--; // a row that describes the channels named above it
    }
    long firstLine = body.get(0).line();
    List<Row> top = sample.rows().stream().filter(row -> row.line() < firstLine).toList();
    List<String> names =
        above > 0 ? names(file, rows.get(above - 1), rows.get(first), width) : List.of();
    if (names.isEmpty() && !top.isEmpty()) {
      names = commentedNames(top.get(top.size() - 1), width);
    }
    if (names.isEmpty() && !top.isEmpty()) {
      body = body.stream().dropWhile(row -> row.width() == 0).toList(); // spacers below a title
    }

    String preamble = top.stream().map(Row::text).collect(joining("\n"));
    Layout layout = new Layout(sample, preamble, names, units, body, Math.max(width, names.size()));
    layout.requireSamplesInRows(file, Long.MAX_VALUE);
    Limits.channels(file, layout.width());
    return layout;
  }

  /** The cells of a column in the first rows, missing ones aside. */
  List<String> cellsOf(int column) {
    return body.stream()
        .map(row -> row.cell(column))
        .filter(cell -> !Decimals.isMissing(cell))
        .toList();
  }

  /** A row of samples is mostly numbers, or has text only where the rows at the end have it. */
  private static int firstRowOfNumbers(List<Row> rows) {
    List<Row> last = rows.subList(Math.max(rows.size() / 2, rows.size() - 5), rows.size());
    int width = commonWidth(last);
    for (int i = 0; i < rows.size(); i++) {
      Row row = rows.get(i);
      int numbers = 0;
      int oddTexts = 0;
      for (int column = 0; column < row.cells().size(); column++) {
        if (Decimals.isNumber(row.cell(column))) {
          numbers++;
        } else if (!Decimals.isMissing(row.cell(column)) && !isTextIn(last, column)) {
          oddTexts++;
        }
      }
      boolean title = row.width() == 1 && width > 2;
      if (numbers > oddTexts && !title && !(oddTexts > 0 && row.width() < width)) {
        return i;
      }
    }
    return -1;
  }

  /** Taking such a row for the names would lose both the names and a sample. */
  private static boolean isDamagedFirstSample(Row row, Row before) {
    return row.width() == before.width()
        && electrodes(row) == 0
        && 2 * row.cells().stream().filter(Sample::startsWithNumber).count()
            >= row.width() + (electrodes(before) > 0 ? 0 : 1)
        && before.cells().stream().noneMatch(Sample::startsWithNumber);
  }

  private static long electrodes(Row row) {
    return row.cells().stream().filter(ChannelTypes::isElectrode).count();
  }

  private static boolean isTextIn(List<Row> rows, int column) {
    return 2 * rows.stream().filter(row -> Decimals.isNumber(row.cell(column))).count()
        < rows.size();
  }

  /** Names that are numbers show by counting up, as pandas writes them, or by their quotes. */
  private static boolean isRowOfNumberedNames(List<Row> rows, int index) {
    if (index + 1 >= rows.size()
        || (index > 0 && rows.get(index - 1).width() >= rows.get(index).width())) {
      return false;
    }
    Row row = rows.get(index);
    if (row.text().contains("\"")
        && !row.text().matches(".*\\d[.,]\\d.*")
        && !rows.get(index + 1).text().contains("\"")) {
      return true;
    }
    int skipped = Decimals.isNumber(row.cell(0)) ? 0 : 1;
    int start = row.cell(skipped).equals("0") ? 0 : 1;
    return row.width() - skipped >= (rows.get(index + 1).text().contains(".") ? 2 : 4)
        && IntStream.range(skipped, row.width())
            .allMatch(i -> row.cell(i).equals(Integer.toString(start + i - skipped)));
  }

  private static int commonWidth(List<Row> rows) {
    Map<Integer, Long> counts =
        rows.stream()
            .filter(row -> row.width() > 0)
            .collect(Collectors.groupingBy(Row::width, Collectors.counting()));
    return counts.entrySet().stream()
        .max(Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
        .map(Map.Entry::getKey)
        .orElse(0);
  }

  private static boolean isRowOfUnits(Row row) {
    Predicate<String> voltage = cell -> Units.microvolts(bare(cell)).isPresent();
    long known =
        row.cells().stream()
            .filter(voltage.or(cell -> cell.isEmpty() || UNIT.matcher(cell).matches()))
            .count();
    return row.cells().stream().anyMatch(voltage) && 2 * known > row.cells().size();
  }

  private static String bare(String unit) {
    return unit.replaceAll("^[(\\[]|[)\\]]$", "");
  }

  private static List<String> names(Path file, Row row, Row data, int width)
      throws FormatException {
    List<String> inTitle = Devices.namesInTitle(row);
    if (inTitle.size() >= width) {
      return inTitle;
    }
    if (row.width() >= width) {
      return row.cells().subList(0, row.width());
    }
    boolean rowNames =
        data.cell(0).matches("[01]")
            || (data.text().startsWith("\"") && !data.text().endsWith("\""));
    if (row.cells().size() == width - 1 && rowNames) {
      return Stream.concat(Stream.of(""), row.cells().stream()).toList(); // R's write.table
    }
    long named = row.cells().stream().filter(cell -> !cell.isEmpty()).count();
    if (row.cells().size() >= width && 2 * named > width) {
      return row.cells().subList(0, width);
    }
    if (named <= 2 && 2 * named < width + (named == 1 ? 1 : 0)) {
      return List.of(); // a title
    }
    throw new FormatException(
        file,
        "line "
            + row.line()
            + " names "
            + row.width()
            + " columns, but the rows below have "
            + width
            + " cells; name every column, start a title with #, and part cells with semicolons if"
            + " the numbers have decimal commas");
  }

  /** NumPy's savetxt puts a comment sign before the names. */
  private static List<String> commentedNames(Row row, int width) {
    boolean named =
        row.isComment()
            && row.width() == width
            && width > 1
            && row.cells().stream().noneMatch(cell -> cell.contains("=") || cell.contains(": "));
    return named ? row.cells().subList(0, width) : List.of();
  }

  /** Refuses a table whose columns, being unnamed and so many, are likelier to be samples. */
  void requireSamplesInRows(Path file, long rows) throws FormatException {
    boolean labelled =
        width > 32 && body.stream().limit(2).allMatch(row -> ChannelTypes.isElectrode(row.cell(0)));
    boolean unnamed = names.stream().skip(1).allMatch(Decimals::isNumber);
    if (labelled || (unnamed && (width > WIDEST_UNNAMED || width > Math.max(64, rows)))) {
      throw new FormatException(
          file,
          "has "
              + width
              + " columns and seems to hold one channel in each row; transpose it, or"
              + " add a row of channel names if the columns are channels");
    }
  }
}
