package org.eegflow.export;

import static java.util.stream.Collectors.joining;

import java.util.List;
import org.eegflow.formats.internal.SafeText;

/** Rows for the result tables. */
public final class Csv {
  private Csv() {}

  /** A cell that stays text in a spreadsheet, quoted where it must be. */
  public static String cell(String text) {
    String safe = SafeText.cell(text);
    boolean plain = safe.chars().noneMatch(c -> c == ',' || c == '"' || c == '\n' || c == '\r');
    return plain ? safe : '"' + safe.replace("\"", "\"\"") + '"';
  }

  public static String row(List<String> cells) {
    return cells.stream().map(Csv::cell).collect(joining(",", "", "\n"));
  }
}
