package org.eegflow.formats.write;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Optional;
import org.eegflow.dsp.signal.Channel;

/** How one channel's values map to 16 bits. The limits are exactly those that the header spells. */
record EdfScale(
    BigDecimal min, BigDecimal max, int digitalMin, int digitalMax, boolean millivolts) {
  private static final int FIELD_CHARACTERS = 8;

  private EdfScale(BigDecimal min, BigDecimal max, int digitalMin, int digitalMax) {
    this(min, max, digitalMin, digitalMax, false);
  }

  /** For microvolts whose limits need more than eight characters, as on DC inputs. */
  static Optional<EdfScale> inMillivolts(double low, double high) {
    return covering(low / 1000, high / 1000, false)
        .map(scale -> new EdfScale(scale.min, scale.max, scale.digitalMin, scale.digitalMax, true));
  }

  /** A scale that covers the values; empty if EDF cannot spell limits so large. */
  static Optional<EdfScale> covering(double low, double high, boolean whole) {
    if (low < -9_999_999 || high > 99_999_998) {
      return Optional.empty();
    }
    BigDecimal min = spelt(low, RoundingMode.FLOOR);
    BigDecimal max = spelt(high > low ? high : Math.floor(low + 1), RoundingMode.CEILING);
    if (whole && low >= Short.MIN_VALUE && high <= Short.MAX_VALUE) {
      return Optional.of(
          new EdfScale(
              BigDecimal.valueOf(Short.MIN_VALUE),
              BigDecimal.valueOf(Short.MAX_VALUE),
              Short.MIN_VALUE,
              Short.MAX_VALUE));
    }
    // Whole numbers, such as trigger codes, stay exact if one step can be 1.
    int steps = whole && high - low <= 0xFFFF ? max.subtract(min).intValue() : 0xFFFF;
    return Optional.of(new EdfScale(min, max, Short.MIN_VALUE, Short.MIN_VALUE + steps));
  }

  /** The value with as many decimals as fit a header field. */
  static BigDecimal spelt(double value, RoundingMode mode) {
    int decimals = FIELD_CHARACTERS - 2;
    BigDecimal rounded;
    do {
      rounded = new BigDecimal(value).setScale(decimals, mode).stripTrailingZeros();
    } while (rounded.toPlainString().length() > FIELD_CHARACTERS && decimals-- > 0);
    return rounded;
  }

  String unit(Channel channel) {
    return millivolts ? "mV" : channel.unit();
  }

  /** Like {@link #step}, in the channel's own unit. */
  double lowest() {
    return min.doubleValue() * (millivolts ? 1000 : 1);
  }

  double step() {
    return (max.doubleValue() * (millivolts ? 1000 : 1) - lowest()) / (digitalMax - digitalMin);
  }
}
