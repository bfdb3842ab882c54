package org.eegflow.dsp.ica;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eegflow.dsp.clean.Cases;
import org.eegflow.dsp.internal.linalg.Block;
import org.eegflow.dsp.internal.linalg.Matrices;
import org.eegflow.dsp.internal.linalg.Mixing;
import org.eegflow.dsp.internal.linalg.Svd;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.Gap;
import org.eegflow.dsp.signal.Span;
import org.eegflow.dsp.signal.Spans;
import org.eegflow.dsp.signal.StandardPositions;
import org.eegflow.dsp.signal.Timeline;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IcaTest {

  @Test
  void tanhAndLogCoshAreAccurateAndTheTwinsAgreeToTheBit() {
    double[][] values = new double[400][8];
    Random random = new Random(1);
    Arrays.setAll(values, t -> random.doubles(8, -1, 1).map(x -> x * x * x * 40).toArray());
    values[0][0] = 0;
    Block u = Block.of(values);
    Block tanh = new Block(400, 8);
    Tanh sums = new Tanh(8);
    for (int i = 0; i < 5; i++) {
      sums.run(u, tanh, 400);
    }
    double[] scalar = new double[3200];
    double[] scalarSums = new double[24];
    Arrays.fill(scalarSums, 16, 24, 1);
    double[] vectorSums = scalarSums.clone();
    Tanh.runScalar(u.values(), scalar, 400, 8, scalarSums);
    VectorTanh.run(u.values(), new double[3200], 400, 8, vectorSums);

    assertThat(tanh.values()).isEqualTo(scalar);
    assertThat(vectorSums).isEqualTo(scalarSums);
    assertThat(scalar)
        .containsExactly(Arrays.stream(u.values()).map(Math::tanh).toArray(), within(2e-13));
    assertThat(sums.logCoshSum(3))
        .isCloseTo(
            5 * Stream.of(values).mapToDouble(row -> Math.log(Math.cosh(row[3]))).sum(),
            within(1e-9));
  }

  @Test
  void separatesPeakedAndFlatSourcesAtTheirTrueRankInOrderOfVariance() {
    Random random = new Random(1);
    float[][] sources = new float[3][20_000];
    for (int t = 0; t < 20_000; t++) {
      sources[0][t] = (float) (5 * Math.pow(random.nextGaussian(), 3));
      sources[1][t] = (float) (10 * Math.sin(0.3 * t));
      sources[2][t] = (float) (random.nextDouble() - 0.5);
    }
    double[][] maps = {{1.6, 0.8, -0.8, 0.4}, {-1, 1.4, 0.2, -1}, {0.2, 1, 1, 1.4}};
    float[][] rows = Mixing.apply(Matrices.transpose(maps), sources);

    ExtendedInfomax.Fit fit = new ExtendedInfomax(1, 1e-7, 500).fit(rows, 4).orElseThrow();

    double[][] found =
        Matrices.transpose(Matrices.pinv(Matrices.multiply(fit.weights(), fit.sphere())));
    assertThat(found).hasNumberOfRows(3);
    for (int i = 0; i < 3; i++) {
      assertThat(found[i]).containsExactly(maps[i], within(0.2));
      assertThat(Math.abs(correlation(found[i], maps[i]))).isGreaterThan(0.99);
    }
    assertThat(new ExtendedInfomax(1, 1e-7, 500).fit(rows, 4).orElseThrow().weights())
        .isDeepEqualTo(fit.weights());
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-7, 0.005})
  void separatesARealRecordingAsWellAsEeglab(double tolerance) throws IOException {
    float[][] rows = averageReferenced();

    ExtendedInfomax.Fit fit = new ExtendedInfomax(1, tolerance, 1000).fit(rows, 30).orElseThrow();

    double[][] unmixing = Matrices.multiply(fit.weights(), fit.sphere());
    assertThat(unmixing).hasNumberOfRows(29);
    assertThat(fit.gradient()).isLessThanOrEqualTo(tolerance);
    assertThat(mutualInformationReduction(rows, unmixing)).isGreaterThanOrEqualTo(46.12);
    double[][] maps = Matrices.transpose(Matrices.pinv(unmixing));
    double[] matches =
        Stream.of(Matrices.transpose(Cases.matrix("ica_infomax_extended_mixing")))
            .mapToDouble(
                theirs ->
                    Stream.of(maps)
                        .mapToDouble(ours -> Math.abs(correlation(ours, theirs)))
                        .max()
                        .orElseThrow())
            .toArray();
    assertThat(matches[2]).as("the blink").isGreaterThanOrEqualTo(0.995);
    assertThat(Arrays.stream(matches).filter(r -> r > 0.9).count()).isGreaterThanOrEqualTo(10);
  }

  @Test
  void computesIcLabelsFeatures() throws IOException {
    IcLabelFeatures features = IcLabelFeatures.of(referenceComponents(), channels());

    Cases.assertClose(features.maps(), Cases.npy("iclabel_topo"), 1e-4);
    Cases.assertClose(features.spectra(), Cases.npy("iclabel_psd"), 1e-4);
    Cases.assertClose(features.autocorrelations(), Cases.npy("iclabel_autocorr"), 1e-4);
  }

  @Test
  void showsTheNetworkEachMapAsItIsNegatedMirroredAndBoth() throws IOException {
    float value = Cases.npy("iclabel_topo")[2][25 * 32 + 10];
    float power = Cases.npy("iclabel_psd")[2][9];
    IcLabelRuntime runtime =
        (model, topo, psds, autocorr) -> {
          int view = 29 * 1024;
          int row = 2 * 1024 + 25 * 32;
          assertThat(
                  new float[] {
                    topo[row + 10],
                    topo[view + row + 10],
                    topo[2 * view + row + 21],
                    topo[3 * view + row + 21],
                    psds[3 * 2900 + 209]
                  })
              .containsExactly(new float[] {value, -value, value, -value, power}, within(1e-4f));
          return Collections.nCopies(29, new float[] {0.25f, 0, 0, 0.75f, 0, 0, 0})
              .toArray(float[][]::new);
        };

    assertThat(IcLabel.classify(referenceComponents(), channels(), runtime, new byte[0]))
        .hasSize(29)
        .allMatch(verdict -> verdict.label() == Source.HEART);
  }

  @Test
  void anExcerptOfALongRecordingIsCappedAndSpreadOverAllOfIt() {
    List<Span> pieces =
        Excerpt.choose(List.of(new Span(0, 1000), new Span(5000, 1_800_000)), 500, 100_000);

    assertThat(Spans.length(pieces) / 2).isBetween(100_000, 107_500);
    assertThat(pieces.get(0).start()).isEqualTo(5000);
    assertThat(pieces.get(pieces.size() - 1).end()).isGreaterThan(1_600_000);
  }

  @Test
  void piecesAreJoinedButNotAcrossAGapOrBadTime() {
    Timeline timeline = new Timeline(100, 20_000, List.of(new Gap(7000, 1)));
    List<Span> good = List.of(new Span(0, 7000), new Span(7000, 12_000), new Span(13_000, 20_000));
    List<Span> pieces = Excerpt.choose(good, 100, 100_000);

    assertThat(pieces).hasSize(8);
    assertThat(Excerpt.joined(pieces, timeline)).isEqualTo(good);
  }

  @Test
  void aLongPieceIsThinnedEvenlyFromEndToEnd() {
    float[][] sine = new float[1][50_000];
    for (int t = 0; t < sine[0].length; t++) {
      sine[0][t] = (float) Math.sin(2 * Math.PI * 10 * t / 500.1);
    }
    Timeline timeline = new Timeline(500.1, 50_000, List.of());

    float[] thinned =
        Excerpt.of(sine, timeline, 500.1, List.of(new Span(2001, 48_000)), 100).rows()[0];

    assertThat(thinned).hasSize(23_000);
    for (int t = 0; t < thinned.length; t++) {
      // A slip of one sample would be 0.13.
      assertThat(thinned[t]).isCloseTo(sine[0][2001 + 2 * t], within(1e-3f));
    }
  }

  private static Components referenceComponents() throws IOException {
    float[][] rows = averageReferenced();
    Excerpt data = new Excerpt(rows, 128, Cases.whole(rows), Cases.whole(rows));
    return Components.of(data, Cases.matrix("ica_infomax_extended_unmixing"));
  }

  private static List<Channel> channels() throws IOException {
    return Cases.list("inputs", "real", "labels").stream()
        .map(label -> Channel.eeg(label).withPosition(StandardPositions.of(label).orElseThrow()))
        .toList();
  }

  private static float[][] averageReferenced() throws IOException {
    float[][] rows = Cases.npy("real_hp");
    double[][] average = new double[30][30];
    Stream.of(average).forEach(row -> Arrays.fill(row, 1.0 / 30));
    Mixing.subtract(average, rows, rows);
    return rows;
  }

  /** In bits a sample, on the 29 dimensions that the average reference leaves. */
  private static double mutualInformationReduction(float[][] rows, double[][] unmixing) {
    float[][] sources = Mixing.apply(unmixing, rows);
    double[][] square = new double[29][29];
    double bits = 0;
    for (int i = 0; i < 29; i++) {
      bits += entropy(rows[i]) - entropy(sources[i]);
      for (int j = 0; j < 29; j++) {
        square[i][j] = unmixing[i][j] - unmixing[i][29];
      }
    }
    return bits + Arrays.stream(Svd.of(square).values()).map(Math::log).sum() / Math.log(2);
  }

  private static double entropy(float[] row) {
    float[] v = row.clone();
    Arrays.sort(v);
    int n = v.length;
    int m = (int) Math.round(Math.sqrt(n));
    return IntStream.range(0, n)
            .mapToDouble(
                i ->
                    Math.log(
                        n * ((double) v[Math.min(n - 1, i + m)] - v[Math.max(0, i - m)]) / (2 * m)))
            .sum()
        / n
        / Math.log(2);
  }

  private static double correlation(double[] a, double[] b) {
    return Matrices.dot(a, b) / Math.sqrt(Matrices.dot(a, a) * Matrices.dot(b, b));
  }
}
