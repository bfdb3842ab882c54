package org.eegflow.dsp.internal;

import java.util.Locale;

/** Argument checks. Each states what is valid, so NaN fails it. */
public final class Checks {
  private Checks() {}

  /** Throws {@link IllegalArgumentException} with the formatted message unless {@code valid}. */
  @SuppressWarnings("AnnotateFormatMethod") // the annotation is not worth a dependency
  public static void require(boolean valid, String message, Object... values) {
    if (!valid) {
      throw new IllegalArgumentException(String.format(Locale.ROOT, message, values));
    }
  }
}
