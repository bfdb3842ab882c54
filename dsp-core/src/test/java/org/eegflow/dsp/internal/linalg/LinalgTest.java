package org.eegflow.dsp.internal.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eegflow.dsp.signal.Span;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LinalgTest {
  private final Random random = new Random(1);

  @ParameterizedTest
  @CsvSource({"1,1,1", "3,5,7", "4,16,9", "13,41,30", "64,64,64"})
  void productsHaveTheBitsOfAPlainChainOfFusedMultiplyAdds(int rows, int columns, int depth) {
    double[][] a = matrix(rows, depth);
    double[][] b = matrix(depth, columns);
    double[][] expected = new double[rows][columns];
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        for (int k = 0; k < depth; k++) {
          expected[i][j] = Math.fma(a[i][k], b[k][j], expected[i][j]);
        }
      }
    }
    Block transposed = new Block(rows, columns);
    transposed.addTransposedProduct(Block.of(Matrices.transpose(a)), Block.of(b), depth);
    Block scalar = new Block(rows, columns);
    Block left = Block.of(a);
    Block.addScalar(
        left.values(),
        left.stride(),
        1,
        Block.of(b).values(),
        scalar.values(),
        rows,
        scalar.stride(),
        depth);

    assertThat(Matrices.multiply(a, b)).isDeepEqualTo(expected);
    assertThat(transposed.toMatrix()).isDeepEqualTo(expected);
    assertThat(scalar.toMatrix()).isDeepEqualTo(expected);
  }

  @Test
  void mixingWorksInPlaceAcrossTiles() {
    float[][] x = signal(2, 20_003);
    float[][] before = {x[0].clone(), x[1].clone()};

    Mixing.apply(new double[][] {{0, 1}, {1, 0}}, x, x);
    assertThat(x).isDeepEqualTo(new float[][] {before[1], before[0]});

    Mixing.subtract(new double[][] {{1, 0}, {0, 0.5}}, x, x);
    assertThat(x[0]).containsOnly(0);
    assertThat(x[1][20_002]).isEqualTo(before[0][20_002] / 2);
  }

  @Test
  void momentsUseOnlyTheChosenSamples() {
    float[][] x = signal(3, 40_000);
    float[][] y = signal(2, 40_000);
    List<Span> spans = List.of(new Span(5, 9000), new Span(9100, 9101), new Span(12_000, 39_990));
    int[] chosen =
        spans.stream().flatMapToInt(s -> IntStream.range((int) s.start(), (int) s.end())).toArray();
    double xy = Arrays.stream(chosen).mapToDouble(i -> (double) x[2][i] * y[1][i]).sum();
    double xMean = Arrays.stream(chosen).mapToDouble(i -> x[2][i]).average().orElseThrow();
    double yMean = Arrays.stream(chosen).mapToDouble(i -> y[1][i]).average().orElseThrow();

    assertThat(Moments.crossProduct(x, y, spans)[2][1]).isCloseTo(xy, within(1e-7));
    assertThat(Moments.covariance(x, y, spans)[2][1])
        .isCloseTo(xy / chosen.length - xMean * yMean, within(1e-12));
  }

  @Test
  void eigenpairsComeLargestFirst() {
    Eigen eigen = Eigen.of(new double[][] {{2, 1, 0}, {1, 2, 0}, {0, 0, 0}});

    assertThat(eigen.values()).containsExactly(new double[] {3, 1, 0}, within(1e-14));
    assertThat(eigen.vectors()[1][0] * eigen.vectors()[1][1]).isCloseTo(-0.5, within(1e-14));
    assertThat(eigen.rank(1e-9)).isEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource({"7,4", "4,7"})
  void thePseudoInverseOfAMatrixOfRankTwoMeetsPenrosesConditions(int rows, int columns) {
    double[][] a = Matrices.multiply(matrix(rows, 2), matrix(2, columns));
    double[][] p = Matrices.pinv(a, 1e-12);

    assertClose(Matrices.multiply(a, Matrices.multiply(p, a)), a);
    assertClose(Matrices.multiply(p, Matrices.multiply(a, p)), p);
    assertClose(Matrices.transpose(Matrices.multiply(a, p)), Matrices.multiply(a, p));
  }

  @Test
  void decomposingNanIsRefused() {
    assertThatThrownBy(() -> Eigen.of(new double[][] {{Double.NaN}})).hasMessageContaining("NaN");
  }

  private static void assertClose(double[][] actual, double[][] expected) {
    for (int i = 0; i < expected.length; i++) {
      assertThat(actual[i]).containsExactly(expected[i], within(1e-12));
    }
  }

  private double[][] matrix(int rows, int columns) {
    return Stream.generate(() -> random.doubles(columns, -1, 1).toArray())
        .limit(rows)
        .toArray(double[][]::new);
  }

  private float[][] signal(int rows, int samples) {
    float[][] signal = new float[rows][samples];
    for (float[] row : signal) {
      for (int i = 0; i < samples; i++) {
        row[i] = (float) (1 + random.nextGaussian());
      }
    }
    return signal;
  }
}
