package org.eegflow.dsp.internal;

import java.math.BigDecimal;
import java.math.MathContext;

/** Numbers as people write them, in every locale. */
public final class Numbers {
  private static final MathContext SHOWN = new MathContext(7);

  private Numbers() {}

  /** At most seven significant digits, with no exponent and no trailing zeros: 200, 0.5. */
  public static String plain(double value) {
    // Tables hold millions of numbers, and rounding a double's exact expansion is slow.
    double size = Math.abs(value);
    if (size >= 1e-9 && size < 1e7) {
      int places = 0;
      double scale = 1;
      for (; size * scale < 1e6; places++) {
        scale *= 10;
      }
      double nearest = Math.rint(value * scale);
      if (Math.abs(value * scale - nearest) < 0.499) {
        return decimal((int) nearest, places);
      }
    }
    return Double.isFinite(value)
        ? new BigDecimal(value, SHOWN).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }

  /** The same values in double. */
  public static double[] widened(float[] values) {
    double[] wide = new double[values.length];
    for (int i = 0; i < wide.length; i++) {
      wide[i] = values[i];
    }
    return wide;
  }

  /** A whole number with its point moved so many places to the left. */
  private static String decimal(int digits, int places) {
    char[] text = new char[24];
    int at = text.length;
    for (int rest = Math.abs(digits), place = places; rest > 0 || place >= 0; rest /= 10, place--) {
      if (place == 0 && at < text.length) {
        text[--at] = '.';
      }
      if (place <= 0 || at < text.length || rest % 10 != 0) {
        text[--at] = (char) ('0' + rest % 10);
      }
    }
    if (digits < 0) {
      text[--at] = '-';
    }
    return new String(text, at, text.length - at);
  }
}
