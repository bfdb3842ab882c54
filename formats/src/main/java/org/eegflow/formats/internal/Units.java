package org.eegflow.formats.internal;

import java.util.Locale;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Units of measure as files spell them. */
public final class Units {
  /** Whatever is not ASCII before the V is a micro sign that went through some code page. */
  private static final Pattern MICRO =
      Pattern.compile("(?:u|micro ?|mu|mc|\\?{1,2}|\\P{ASCII}{1,4})v(?:olts?)?");

  private static final Pattern OTHER = Pattern.compile("(|m|milli|n|nano) ?v(?:olts?)?");
  private static final Set<String> UNSTATED =
      Set.of("", "-", "?", "n/a", "na", "none", "unknown", "a.u.", "au", "adc", "counts", "raw");

  private Units() {}

  /** How many microvolts one of this unit is; empty if it is no voltage. */
  public static OptionalDouble microvolts(String unit) {
    String plain = unit.strip().toLowerCase(Locale.ROOT);
    if (MICRO.matcher(plain).matches()) {
      return OptionalDouble.of(1);
    }
    Matcher other = OTHER.matcher(plain);
    if (!other.matches()) {
      return OptionalDouble.empty();
    }
    return OptionalDouble.of(plain.startsWith("m") ? 1e3 : plain.startsWith("n") ? 1e-3 : 1e6);
  }

  /** What to multiply stored values by: to microvolts for a voltage, otherwise 1. */
  public static double scale(String unit) {
    return microvolts(unit).orElse(1);
  }

  static boolean isUnstated(String unit) {
    return UNSTATED.contains(unit.strip().toLowerCase(Locale.ROOT));
  }
}
