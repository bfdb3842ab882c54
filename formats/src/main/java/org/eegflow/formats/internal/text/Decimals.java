package org.eegflow.formats.internal.text;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * How a table writes its numbers.
 *
 * @param point the decimal mark
 * @param grouped whether the other mark is known to group thousands, as in 1.234 beside 0,5
 */
record Decimals(char point, boolean grouped) {
  static final Decimals PLAIN = new Decimals('.', false);

  private static final int LONGEST = 400;
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?+(?:\\d++(?:[.,]\\d*+)?|[.,]\\d++)(?:[eE][-+]?\\d{1,4})?");
  private static final Pattern GROUPS =
      Pattern.compile(
          "[-+]?[1-9]\\d{0,2}([.,' \\u00A0\\u2019\\u202F])\\d{3}(?:\\1\\d{3})*+(?:(?!\\1)[.,]\\d++)?");
  private static final Pattern EITHER_WAY = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern MISSING =
      Pattern.compile(
          "(?i)|[-+]?(?:nan|inf|infinity|\u221E)|#?n/?a|<na>|n\\.a\\.|null|none|nil|missing|[-.?\u2013\u2014]|--"
              + "|#(?:num!|div/0!|value!|nv)|-?1[.,]#(?:ind|qnan|inf)0*");

  /** Learns the marks from those of the cells that can only be read one way. */
  static Decimals of(Stream<String> cells, char delimiter) {
    Set<Character> marks = new HashSet<>();
    boolean commas = false;
    for (String cell : cells.toList()) {
      int mark = Math.max(cell.lastIndexOf('.'), cell.lastIndexOf(','));
      if (mark >= 0 && EITHER_WAY.matcher(cell).matches()) {
        commas |= cell.charAt(mark) == ',';
      } else if (mark >= 0 && cell.indexOf(cell.charAt(mark)) == mark && isNumber(cell)) {
        marks.add(cell.charAt(mark));
      }
    }
    if (marks.size() == 1) {
      return new Decimals(marks.iterator().next(), true);
    }
    // Where commas part the cells, one inside quotes groups thousands.
    return marks.isEmpty() && commas && delimiter == ',' ? new Decimals('.', true) : PLAIN;
  }

  static boolean isNumber(String cell) {
    return !Double.isNaN(PLAIN.parse(cell));
  }

  static boolean isMissing(String cell) {
    return MISSING.matcher(cell).matches();
  }

  /** The cell's value, or NaN if it is no number. */
  double parse(String cell) {
    return plain(cell).map(JavaDoubleParser::parseDouble).orElse(Double.NaN);
  }

  /** The cell as programs write numbers, if it is one. */
  Optional<String> plain(String cell) {
    if (cell.length() > LONGEST) {
      return Optional.empty();
    }
    String text = cell.replace('\u2212', '-');
    if (EITHER_WAY.matcher(text).matches() && grouped && text.indexOf(point) < 0) {
      return Optional.of(text.replace(",", "").replace(".", ""));
    }
    if (NUMBER.matcher(text).matches()) {
      return Optional.of(text.replace(',', '.'));
    }
    Matcher groups = GROUPS.matcher(text);
    return groups.matches()
        ? Optional.of(text.replace(groups.group(1), "").replace(',', '.'))
        : Optional.empty();
  }
}
