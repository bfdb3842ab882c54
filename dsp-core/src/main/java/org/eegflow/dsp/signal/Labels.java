package org.eegflow.dsp.signal;

import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Channel labels as devices write them and as people type them. */
public final class Labels {
  private static final int ANY_CASE = Pattern.CASE_INSENSITIVE;
  private static final Pattern SPACES = Pattern.compile("[\\s\\p{Cc}\\p{Z}\\uFEFF]+");

  /** {@code POL} is Nihon Kohden's prefix for every input that it does not call EEG. */
  private static final Pattern PREFIX =
      Pattern.compile("^(?:EEG[ .:_-]+|POL |(E[OCKM]G) (?=\\1))", ANY_CASE);

  /** The common reference, which the TUH corpus also writes as LE (linked ears). */
  private static final Pattern SUFFIX = Pattern.compile("(?: ?[-_:] ?REF|-LE)$", ANY_CASE);

  /** Other makers' names for it. G2 is Micromed's, but also a contact of a grid: G1-G2. */
  private static final Pattern SUFFIX_OF_SITE =
      Pattern.compile("(\\w{2,5}) ?[-_:] ?(?:G2|REF ?\\d|AV[EGR]?|CAR|ORG)", ANY_CASE);

  private static final Map<String, String> NEW_NAMES =
      Map.of("t3", "t7", "t4", "t8", "t5", "p7", "t6", "p8", "a1", "m1", "a2", "m2");

  private Labels() {}

  /**
   * Drops what a device adds to an electrode's name: {@code EEG Fp1-Ref}, {@code Fp1.} and {@code
   * eeg:Fp1} become {@code Fp1}. Letter case, old names and both ends of a bipolar pair stay.
   */
  public static String tidy(String label) {
    String plain = SPACES.matcher(label).replaceAll(" ").strip();
    int end = plain.length();
    while (end > 0 && plain.charAt(end - 1) == '.') {
      end--;
    }
    String bare = SUFFIX.matcher(plain.substring(0, end)).replaceFirst("");
    bare = PREFIX.matcher(bare).replaceFirst("").strip();
    Matcher site = SUFFIX_OF_SITE.matcher(bare);
    if (site.matches() && StandardPositions.of(site.group(1)).isPresent()) {
      return site.group(1);
    }
    return bare.isEmpty() ? plain : bare;
  }

  /** Whether two labels name one site, ignoring case, tidying, and old names (T3 is T7, A1 M1). */
  public static boolean same(String a, String b) {
    return key(a).equals(key(b));
  }

  /** A map key that is equal for exactly the labels that are the {@link #same}. */
  public static String key(String label) {
    return Arrays.stream(tidy(label).toLowerCase(Locale.ROOT).split("-", -1))
        .map(part -> NEW_NAMES.getOrDefault(part.strip(), part.strip()))
        .collect(joining("-"));
  }
}
