package org.eegflow.dsp.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class NumbersTest {
  @Test
  void plainRoundsTheExactValueToSevenDigits() {
    Random random = new Random(1);
    for (int i = 0; i < 20_000; i++) {
      double value = random.nextGaussian() * Math.pow(10, random.nextInt(24) - 13);
      assertThat(Numbers.plain(value))
          .isEqualTo(
              new BigDecimal(value, new MathContext(7)).stripTrailingZeros().toPlainString());
    }
    assertThat(Stream.of(0.0, 200.0, -0.5, 1234566.5, 9999999.9, 0.99999999).map(Numbers::plain))
        .containsExactly("0", "200", "-0.5", "1234567", "10000000", "1");
  }
}
