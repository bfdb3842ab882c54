package org.eegflow.dsp.clean;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.eegflow.dsp.filter.Fir;
import org.eegflow.dsp.internal.linalg.Matrices;
import org.eegflow.dsp.internal.linalg.Mixing;
import org.eegflow.dsp.signal.Position;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Against PREP's own MATLAB code, at the exact tolerances. */
class PrepTest {
  @ParameterizedTest
  @CsvSource({"sim,256", "real,128"})
  void scoresEveryChannelAsFindNoisyChannels(String name, double rateHz) throws IOException {
    float[][] rows = Cases.npy(name + "_hp");
    String file = "prep_" + name;
    List<String> labels = Cases.list("inputs", name, "labels");
    float[][] low = new float[rows.length][rows[0].length];
    float[][] zeros = new float[rows.length][rows[0].length];
    Fir lowpass = ChannelScores.lowpass(rateHz);
    for (int row = 0; row < rows.length; row++) {
      lowpass.apply(rows[row], Cases.whole(rows), Fir.Edge.ODD, low[row]);
    }
    Referenced signal = new Referenced(rows, zeros);
    Referenced smooth = new Referenced(low, zeros);

    assertThat(ChannelScores.deviation(signal))
        .containsExactly(Cases.numbers(file, "deviationZ"), within(1e-4));
    assertThat(ChannelScores.noise(signal, smooth))
        .containsExactly(Cases.numbers(file, "hfNoiseZ"), within(1e-4));
    Cases.assertClose(
        Matrices.transpose(ChannelScores.correlation(smooth, rateHz)),
        Cases.npy(file + "_correlation"),
        1e-4);

    List<String> tested = new ArrayList<>(labels);
    tested.removeAll(Cases.list(file, "Correlation"));
    int[] chosen = tested.stream().mapToInt(labels::indexOf).toArray();
    float[][] expected = Referenced.pick(Cases.npy(file + "_ransac"), chosen);
    Ransac ransac = new Ransac(smooth.only(chosen), Cases.positions(tested), 8, rateHz);
    double[][] windows = new double[expected[0].length][];
    Arrays.setAll(
        windows, w -> ransac.correlations(w, IntStream.range(0, chosen.length).toArray(), 1));
    Cases.assertClose(Matrices.transpose(windows), expected, 1e-4);

    // Stopping early gives the verdicts of the full table, here at a limit that splits them.
    int[] failing =
        IntStream.range(0, chosen.length)
            .filter(
                c ->
                    5 * rateHz * Arrays.stream(windows).filter(w -> w[c] < 0.93).count()
                        > 0.4 * rows[0].length)
            .toArray();
    assertThat(failing.length).isBetween(1, chosen.length - 1);
    assertThat(ransac.failing(0.93, 0.4)).isEqualTo(failing);

    Map<ChannelFault, BitSet> found =
        new ChannelDetector(rows, rateHz, Cases.whole(rows), sites(labels), PrepLimits.DEFAULT)
            .detect(zeros[0], new BitSet());
    Map.of(
            ChannelFault.DEVIATION, Cases.list(file, "Deviation"),
            ChannelFault.NOISE, Cases.list(file, "HFNoise"),
            ChannelFault.CORRELATION, Cases.list(file, "Correlation"),
            ChannelFault.RANSAC, Cases.list(file, "Ransac"))
        .forEach(
            (test, bad) ->
                assertThat(found.get(test).stream().mapToObj(labels::get)).isEqualTo(bad));
  }

  @ParameterizedTest
  @CsvSource({"sim,256", "real,128"})
  void findsPrepsReferenceAndBadChannels(String name, double rateHz) throws IOException {
    float[][] rows = Cases.npy(name + "_hp");
    List<String> labels = Cases.list("inputs", name, "labels");
    RobustReference prep = prep(rows, rateHz, labels, SphericalSpline.EEGLAB);

    assertThat(prep.suspects().stream().mapToObj(labels::get))
        .isEqualTo(Cases.list("prep_" + name, "loopBad"));
    assertThat(prep.faults().keySet().stream().map(labels::get))
        .isEqualTo(Cases.list("prep_" + name, "finalBad"));
    assertThat(prep.updates()).isEqualTo(2);
    double[][] weights = {prep.mean(prep.suspects(), new BitSet()), prep.weights().orElseThrow()};
    assertThat(
            Cases.relative(Mixing.apply(weights, rows), Cases.npy("prep_" + name + "_reference")))
        .isLessThan(1e-4);
  }

  @Test
  void perrinsSplineFindsTheTrulyBadChannelsToo() throws IOException {
    float[][] rows = Cases.npy("sim_hp");
    List<String> labels = Cases.list("inputs", "sim", "labels");
    RobustReference prep = prep(rows, 256, labels, SphericalSpline.PERRIN);

    assertThat(prep.faults().keySet().stream().map(labels::get)).contains("Cz", "O2");
    double[][] weights = {prep.mean(prep.suspects(), new BitSet()), prep.weights().orElseThrow()};
    assertThat(Cases.relative(Mixing.apply(weights, rows), Cases.npy("prep_sim_reference")))
        .isLessThan(0.1);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 19, 50, 64, 129})
  void theNetworksMedianIsThatOfASort(int channels) {
    Random random = new Random(channels);
    float[][] rows = new float[channels][];
    Arrays.setAll(rows, row -> noise(random, 150));
    float[] median = RankNetwork.median(rows);
    for (int t = 0; t < median.length; t++) {
      int at = t;
      double[] sorted = Arrays.stream(rows).mapToDouble(row -> row[at]).sorted().toArray();
      assertThat(median[t])
          .isEqualTo((float) ((sorted[(channels - 1) / 2] + sorted[channels / 2]) / 2));
    }
  }

  @Test
  void theScalarKernelsGiveTheSameBits() {
    Random random = new Random(1);
    float[] vector = noise(random, 4 * Tiles.WIDTH);
    float[] scalar = vector.clone();
    int[] offsets = {2 * Tiles.WIDTH, 0, Tiles.WIDTH};
    float[] weights = noise(random, 3);
    VectorTiles.combine(vector, offsets, weights, vector, 3 * Tiles.WIDTH);
    Tiles.combineScalar(scalar, offsets, weights, scalar, 3 * Tiles.WIDTH);
    VectorTiles.order(vector, 0, 3 * Tiles.WIDTH);
    Tiles.orderScalar(scalar, 0, 3 * Tiles.WIDTH);
    assertThat(scalar).isEqualTo(vector);
  }

  private static float[] noise(Random random, int count) {
    float[] values = new float[count];
    for (int i = 0; i < count; i++) {
      values[i] = (float) random.nextGaussian();
    }
    return values;
  }

  private static RobustReference prep(
      float[][] rows, double rateHz, List<String> labels, SphericalSpline spline) {
    return new RobustReference(
        rows, rateHz, Cases.whole(rows), sites(labels), PrepLimits.DEFAULT, spline, Set.of());
  }

  private static List<Optional<Position>> sites(List<String> labels) {
    return Cases.positions(labels).stream().map(Optional::of).toList();
  }
}
