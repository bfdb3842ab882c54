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
        return BigDecimal.valueOf((long) nearest, places).stripTrailingZeros().toPlainString();
      }
    }
    return Double.isFinite(value)
        ? new BigDecimal(value, SHOWN).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }
}
