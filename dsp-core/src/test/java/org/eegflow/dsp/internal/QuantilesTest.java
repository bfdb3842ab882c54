package org.eegflow.dsp.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class QuantilesTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 10, 399, 400, 401, 5000, 100_001})
  void agreesWithASortOnRandomTiedAndOrderedValues(int count) {
    Random random = new Random(count);
    List<double[]> cases =
        List.of(
            random.doubles(count, -1, 1).toArray(),
            random.ints(count, -1, 2).asDoubleStream().toArray(),
            IntStream.range(0, count).asDoubleStream().toArray(),
            new double[count]);
    for (double[] values : cases) {
      double[] sorted = Arrays.stream(values).sorted().toArray();
      for (int rank : random.ints(12, 0, count).toArray()) {
        assertThat(Quantiles.select(values.clone(), count, rank)).isEqualTo(sorted[rank]);
        double between = (sorted[rank] + sorted[Math.min(rank + 1, count - 1)]) / 2;
        assertThat(Quantiles.quantile(values.clone(), count, (rank + 1.0) / count))
            .isCloseTo(between, within(1e-9));
      }
    }
  }

  @Test
  void followsMatlabsDefinitions() {
    double[] values = {9, 1, 2, 4, 6, 2};
    assertThat(Quantiles.median(values)).isEqualTo(3);
    assertThat(Quantiles.mad(values)).isEqualTo(1.5);
    assertThat(Quantiles.interquartileRange(values, 6)).isEqualTo(4);
    assertThat(Quantiles.median(new double[0])).isNaN();
  }
}
