package org.eegflow.pipeline;

import java.util.regex.Pattern;

/** Text for logs and terminals. */
public final class Lines {
  private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\u2028\\u2029\\u202a-\\u202e]");

  private Lines() {}

  /** A label or file name must not start a line of its own, or steer a terminal. */
  public static String oneLine(String text) {
    return CONTROL.matcher(text).replaceAll(" ");
  }

  /** "1 image", "2 images". */
  public static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }
}
