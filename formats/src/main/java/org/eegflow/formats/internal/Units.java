package org.eegflow.formats.internal;

import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.Header;

/** Units of measure as files spell them. */
public final class Units {
  /** Whatever is no ASCII letter before the V is a micro sign that went through some code page. */
  private static final Pattern MICRO =
      Pattern.compile("(?:u ?|micro[ -]?|mu|mc|mk|[?._*#]{1,3}|\\P{ASCII}{1,4})v(?:olts?)?|мкв");

  private static final Pattern GARBLED = Pattern.compile("[?._*#]{1,3}[vV]");
  private static final Pattern OTHER_QUANTITY =
      Pattern.compile(
          "%|.?(?:deg.*|[°º].*|oc|c|k|f|s|sec|g|hz|pa|bar|ohms?|ω|siemens)|bpm|.*/.*|[cm]m ?h.*");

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

  /** Whether a plain character stands where the micro sign was. */
  public static boolean isGarbled(String unit) {
    return GARBLED.matcher(unit.strip()).matches();
  }

  /** Whether it is known to measure something else than a voltage. */
  public static boolean isOtherQuantity(String unit) {
    return !isUnstated(unit)
        && OTHER_QUANTITY.matcher(unit.strip().toLowerCase(Locale.ROOT)).matches();
  }

  /** The header with every signal of the body in microvolts, as one without a unit is taken. */
  public static Header asTaken(Header header) {
    List<Channel> channels =
        header.channels().stream()
            .map(
                c ->
                    c.type().isBiopotential() && !isOtherQuantity(c.unit())
                        ? new Channel(
                            c.label(),
                            c.originalLabel(),
                            c.type(),
                            Channel.MICROVOLTS,
                            c.position())
                        : c)
            .toList();
    return header.edit().channels(channels).build();
  }

  public static boolean isUnstated(String unit) {
    return UNSTATED.contains(unit.strip().toLowerCase(Locale.ROOT));
  }
}
