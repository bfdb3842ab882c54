package org.eegflow.formats.internal.text;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Times that are written as a clock shows them, with or without a date. */
final class ClockText {
  static final int DAY_SECONDS = 86_400;

  private static final Pattern CLOCK =
      Pattern.compile(
          "(?:(\\d{4})[-/](\\d\\d)[-/](\\d\\d)[T ]|[\\d./-]{6,10},? )?(?:(\\d{1,3}):)?(\\d\\d?):(\\d\\d(?:[.,]\\d{1,12})?)"
              + " ?([AaPp][Mm])? ?(?:Z|UTC|[-+]\\d\\d:?\\d\\d)?");

  private ClockText() {}

  /**
   * Seconds since 1970 if the date is in ISO order, otherwise since midnight; NaN for other text.
   */
  static double seconds(String cell) {
    Matcher clock = CLOCK.matcher(cell);
    if (!clock.matches()) {
      return Double.NaN;
    }
    int hours = clock.group(4) == null ? 0 : Integer.parseInt(clock.group(4));
    if (clock.group(7) != null) {
      hours = hours % 12 + (clock.group(7).equalsIgnoreCase("pm") ? 12 : 0);
    }
    double seconds =
        hours * 3600.0
            + Integer.parseInt(clock.group(5)) * 60.0
            + Double.parseDouble(clock.group(6).replace(',', '.'));
    if (clock.group(1) == null) {
      return seconds;
    }
    try {
      LocalDate date =
          LocalDate.of(
              Integer.parseInt(clock.group(1)),
              Integer.parseInt(clock.group(2)),
              Integer.parseInt(clock.group(3)));
      return seconds + (double) date.toEpochDay() * DAY_SECONDS;
    } catch (DateTimeException e) {
      return Double.NaN;
    }
  }
}
