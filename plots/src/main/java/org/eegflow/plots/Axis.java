package org.eegflow.plots;

import java.math.BigDecimal;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A linear axis, with ticks at round numbers. The label names the quantity and its unit. */
public record Axis(String label, double low, double high) {
  private static final int MOST_STEPS = 8;

  /** An empty range is widened, and one that is not finite becomes 0 to 1. */
  public Axis {
    if (!Double.isFinite(high - low) || high < low) {
      low = 0;
      high = 1;
    } else if (high - low <= 1e-6 * Math.abs(low)) {
      double half = low == 0 ? 1 : Math.abs(low) / 10;
      low -= half;
      high += half;
    }
  }

  /** An axis that holds the finite values, with a margin. */
  public static Axis around(String label, DoubleStream values) {
    DoubleSummaryStatistics range = values.filter(Double::isFinite).summaryStatistics();
    double margin = 0.06 * (range.getMax() - range.getMin());
    return new Axis(label, range.getMin() - margin, range.getMax() + margin);
  }

  /** 0 at the low end and 1 at the high. */
  double share(double value) {
    return (value - low) / (high - low);
  }

  /** Multiples of 1, 2 or 5 times a power of ten, all with the same decimals. */
  List<BigDecimal> ticks() {
    double least = (high - low) / MOST_STEPS;
    int exponent = (int) Math.floor(StrictMath.log10(least));
    BigDecimal step =
        IntStream.of(1, 2, 5, 10, 20)
            .mapToObj(digit -> BigDecimal.valueOf(digit, -exponent).stripTrailingZeros())
            .filter(candidate -> candidate.doubleValue() >= least)
            .findFirst()
            .orElseThrow();
    long first = (long) Math.ceil(low / step.doubleValue() - 1e-9);
    long last = (long) Math.floor(high / step.doubleValue() + 1e-9);
    return IntStream.rangeClosed(0, (int) (last - first))
        .mapToObj(i -> step.multiply(BigDecimal.valueOf(first + i)))
        .toList();
  }
}
