package org.eegflow.dsp;

import java.math.BigDecimal;
import java.math.MathContext;

/** Numbers as people write them, in every locale. */
public final class Numbers {
  private static final MathContext SHOWN = new MathContext(7);

  private Numbers() {}

  /** At most seven significant digits, with no exponent and no trailing zeros: 200, 0.5. */
  public static String plain(double value) {
    return Double.isFinite(value)
        ? new BigDecimal(value, SHOWN).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }
}
