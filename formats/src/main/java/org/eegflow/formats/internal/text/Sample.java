package org.eegflow.formats.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eegflow.formats.FormatException;
import org.eegflow.formats.internal.Limits;

/** The first lines of a table, and the way of writing that they show. */
public record Sample(List<Sample.Row> rows, char delimiter, Decimals decimals) {
  private static final int LINES = 40;
  private static final int MAX_LINES = 5000;
  private static final int JUDGED_LINES = 8;
  private static final int BUFFER_BYTES = 1 << 15;
  private static final String DELIMITERS = "\t;|,";
  private static final Pattern QUOTED = Pattern.compile("\"[^\"]*+\"");
  private static final Pattern DATA = Pattern.compile("[\\s\"',;|]*+[-+\u2212]?[.,]?\\d");
  private static final Pattern COMMA_DECIMAL =
      Pattern.compile("\\s*-?\\d+(?:,\\d+)?(?:[eE][-+]?\\d+)?\\s*");

  /** A line that is not blank. The cells of a comment are those after its sign. */
  public record Row(long line, String text, List<String> cells) {
    boolean isComment() {
      return RowScanner.isComment(text);
    }

    /** Whether it is only dashes, as under column names or for columns without a unit. */
    boolean isRule() {
      return width() > 0 && cells.stream().allMatch(cell -> cell.matches("[-=_:\\s]*"));
    }

    /** The number of cells, empty ones at the end aside. */
    int width() {
      int width = cells.size();
      while (width > 0 && cells.get(width - 1).isEmpty()) {
        width--;
      }
      return width;
    }

    public String cell(int column) {
      return column < cells.size() ? cells.get(column) : "";
    }
  }

  static Sample of(Path file) throws IOException {
    Map<Long, String> lines = firstLines(file);
    List<String> body =
        lines.values().stream().filter(line -> !RowScanner.isComment(line)).toList();
    char delimiter = delimiter(file, body);
    List<Row> rows = new ArrayList<>();
    for (Map.Entry<Long, String> line : lines.entrySet()) {
      String text = line.getValue();
      String cells = RowScanner.isComment(text) ? text.replaceFirst("^[#%/]+", "") : text;
      rows.add(new Row(line.getKey(), text, split(file, cells, delimiter)));
    }
    Stream<String> cells =
        rows.stream()
            .filter(row -> !row.isComment())
            .skip(body.size() < LINES ? 0 : body.size() - LINES / 2)
            .flatMap(row -> row.cells().stream())
            .limit(2000);
    return new Sample(rows, delimiter, Decimals.of(cells, delimiter));
  }

  static boolean startsWithNumber(String line) {
    return DATA.matcher(line).lookingAt();
  }

  RowScanner scan(Path file, InputStream in) {
    return new RowScanner(file, in, delimiter, decimals.point(), 1 << 17);
  }

  /** Enough lines to get past titles and comments, and well into the rows below. */
  private static Map<Long, String> firstLines(Path file) throws IOException {
    Map<Long, String> lines = new LinkedHashMap<>();
    try (InputStream in = TextFiles.openNarrow(file)) {
      RowScanner scanner = new RowScanner(file, in, '\t', '.', BUFFER_BYTES);
      int data = 0;
      long size = 0;
      while (data < LINES
          && lines.size() < MAX_LINES
          && (size < 1 << 18 || (data < 3 && size < 1 << 20))
          && scanner.nextRow()) {
        String line = scanner.restOfLine();
        lines.put(scanner.line(), line);
        data += startsWithNumber(line) ? 1 : 0;
        size += line.length();
      }
    }
    return lines;
  }

  /** Of the delimiters that most lines have, the one that leaves the largest share of numbers. */
  private static char delimiter(Path file, List<String> body) throws IOException {
    int count = Math.min(JUDGED_LINES, (body.size() + 1) / 2);
    List<String> judged = body.subList(body.size() - count, body.size());
    if (isOneColumnOfCommaDecimals(body)) {
      return ';';
    }
    char best = 0;
    double bestShare = -1;
    for (char candidate : (DELIMITERS + RowScanner.BLANKS).toCharArray()) {
      long having =
          judged.stream()
              .filter(
                  line ->
                      QUOTED
                              .matcher(candidate == '\t' ? line : line.strip())
                              .replaceAll("q")
                              .indexOf(candidate)
                          >= 0)
              .count();
      if (having * 2 >= judged.size() && having > 0 && bestShare < 1) {
        double share = shareOfNumbers(file, judged, candidate);
        if (share > bestShare && (candidate != RowScanner.BLANKS || best == 0 || share == 1)) {
          best = candidate;
          bestShare = share;
        }
      }
    }
    return best == 0 ? ';' : best;
  }

  private static boolean isOneColumnOfCommaDecimals(List<String> body) {
    int first = body.size();
    while (first > 0 && COMMA_DECIMAL.matcher(body.get(first - 1)).matches()) {
      first--;
    }
    return first > 0 && first < body.size() && !body.get(first - 1).contains(",");
  }

  private static double shareOfNumbers(Path file, List<String> lines, char delimiter)
      throws IOException {
    List<String> cells = new ArrayList<>();
    for (String line : lines) {
      split(file, line, delimiter).stream()
          .limit(64)
          .filter(cell -> !Decimals.isMissing(cell))
          .forEach(cells::add);
    }
    return (double) cells.stream().filter(Decimals::isNumber).count() / Math.max(1, cells.size());
  }

  private static List<String> split(Path file, String line, char delimiter) throws IOException {
    byte[] bytes = line.getBytes(UTF_8);
    RowScanner scanner =
        new RowScanner(file, new ByteArrayInputStream(bytes), delimiter, '.', bytes.length + 2);
    List<String> cells = new ArrayList<>();
    try {
      for (boolean any = scanner.nextRow();
          any && scanner.hasCell() && cells.size() <= 2 * Limits.CHANNELS; ) {
        cells.add(scanner.text());
      }
    } catch (FormatException e) {
      cells.add(line); // a quote that runs on into the next line, or a title with one quote
    }
    return cells;
  }
}
