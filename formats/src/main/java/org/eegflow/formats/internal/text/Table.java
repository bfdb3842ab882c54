package org.eegflow.formats.internal.text;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import org.eegflow.formats.FormatException;
import org.eegflow.formats.internal.Limits;
import org.eegflow.formats.internal.text.Sample.Row;

/**
 * A small table with named columns, read whole, in any of the ways that a recording may be saved.
 */
public record Table(List<String> names, List<Row> rows, Decimals decimals) {
  private static final int MAX_CELLS = 4_000_000;

  /** Reads the rows below the first one that passes a test; all above it is titles. */
  public static Optional<Table> read(Path file, Predicate<List<String>> isHeader)
      throws IOException {
    if (Files.size(file) > Limits.HEADER_BYTES) {
      throw new FormatException(
          file, "is larger than the limit of 64 MiB for a table; is it the right file?");
    }
    Sample sample = Sample.of(file);
    Row header =
        sample.rows().stream().filter(row -> isHeader.test(row.cells())).findFirst().orElse(null);
    if (header == null) {
      return Optional.empty();
    }
    List<String> names = header.cells().subList(0, header.width());
    List<Row> rows = new ArrayList<>();
    try (InputStream in = TextFiles.openNarrow(file)) {
      RowScanner scanner = sample.scan(file, in);
      while (scanner.nextRow()) {
        if (scanner.line() <= header.line() || scanner.atComment()) {
          scanner.restOfLine();
          continue;
        }
        Row row = new Row(scanner.line(), "", scanner.cells());
        if (row.width() > names.size()) {
          throw new FormatException(
              file,
              "line "
                  + row.line()
                  + " has "
                  + row.width()
                  + " cells where the table has "
                  + names.size()
                  + " columns; correct it, and quote a cell that holds the delimiter");
        }
        if (row.width() > 0 && !row.isRule() && !row.cells().equals(header.cells())) {
          rows.add(row);
        }
        if ((long) rows.size() * header.cells().size() > MAX_CELLS) {
          throw new FormatException(
              file, "has more cells than the limit of " + MAX_CELLS + "; leave out columns");
        }
      }
    }
    return Optional.of(new Table(names, rows, sample.decimals()));
  }

  /**
   * The column with the earliest of these names, whatever its case, spaces and underscores; or -1.
   */
  public static int find(List<String> names, List<String> wanted) {
    List<String> keys = names.stream().map(Table::key).toList();
    return wanted.stream()
        .mapToInt(name -> keys.indexOf(key(name)))
        .filter(i -> i >= 0)
        .findFirst()
        .orElse(-1);
  }

  public int column(String... wanted) {
    return find(names, List.of(wanted));
  }

  /** NaN where the cell is no number or the column is -1. */
  double number(Row row, int column) {
    return column < 0 ? Double.NaN : decimals.parse(row.cell(column));
  }

  private static String key(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("[\\s_.-]", "");
  }
}
