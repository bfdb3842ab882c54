package org.eegflow.formats.write;

import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.StandardCharsets;

/**
 * Prints a float32 with just the digits that read back to it. Unlike {@link Float#toString} it
 * allocates nothing for ordinary values and gives the same text on every JDK.
 */
final class FloatText {
  static final int MAX_BYTES = 24;
  private static final double[] TENS = {
    1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16
  };

  private FloatText() {}

  /** Returns the position after the text. */
  static int put(float value, byte[] into, int start) {
    float size = Math.abs(value);
    if (size != 0 && !(size >= 1e-5f && size < 1e9f)) {
      byte[] text = unusual(value).getBytes(StandardCharsets.US_ASCII);
      System.arraycopy(text, 0, into, start, text.length);
      return start + text.length;
    }
    int at = start;
    if (Float.floatToRawIntBits(value) < 0) {
      into[at++] = '-';
    }
    // 1233 / 4096 is log10(2), so the first try has six or seven significant digits.
    int places = size == 0 ? 0 : Math.max(0, 5 - ((Math.getExponent(size) * 1233) >> 12));
    double scaled = Math.rint(size * TENS[places]);
    while ((float) (scaled / TENS[places]) != size) {
      scaled = Math.rint(size * TENS[++places]);
    }
    long digits = (long) scaled;
    while (places > 0 && digits % 10 == 0) {
      digits /= 10;
      places--;
    }
    int length = places + 1;
    while (digits >= (long) TENS[length]) {
      length++;
    }
    int end = at + length + (places > 0 ? 1 : 0);
    int point = places > 0 ? end - 1 - places : -1;
    for (int i = end - 1; i >= at; i--) {
      if (i == point) {
        into[i] = '.';
      } else {
        into[i] = (byte) ('0' + digits % 10);
        digits /= 10;
      }
    }
    return end;
  }

  private static String unusual(float value) {
    if (Float.isFinite(value)) {
      return new BigDecimal(value, new MathContext(9)).stripTrailingZeros().toString();
    }
    return Float.isNaN(value) ? "NaN" : value > 0 ? "Inf" : "-Inf";
  }
}
