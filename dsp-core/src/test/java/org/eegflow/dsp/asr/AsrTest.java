package org.eegflow.dsp.asr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.eegflow.dsp.SharedData;
import org.eegflow.dsp.clean.Cases;
import org.eegflow.dsp.internal.linalg.Block;
import org.eegflow.dsp.internal.linalg.Eigen;
import org.eegflow.dsp.internal.linalg.Matrices;
import org.eegflow.dsp.internal.linalg.Mixing;
import org.eegflow.dsp.signal.Span;
import org.eegflow.dsp.signal.Spans;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Against clean_rawdata 2.11. */
class AsrTest {

  @ParameterizedTest
  @ValueSource(ints = {100, 128, 200, 250, 256, 300, 500, 512, 1000, 1024})
  void designsTheOriginalsShapingFilter(int rateHz) throws IOException {
    YuleWalker design = YuleWalker.shaping(rateHz);

    // The design's equations have a condition number of 1e7 at 1024 Hz, and coefficients reach 100.
    double tolerance = rateHz < 1000 ? 1e-9 : 1e-6;
    assertThat(design.b())
        .containsExactly(Cases.numbers("asr_filters", "" + rateHz, "b"), within(tolerance));
    assertThat(design.a())
        .containsExactly(Cases.numbers("asr_filters", "" + rateHz, "a"), within(tolerance));
  }

  @ParameterizedTest
  @ValueSource(doubles = {40, 64, 160, 173.61, 210, 700, 750, 2048, 5000, 16_384, 30_000})
  void theShapingFilterIsStableAtAnyRate(double rateHz) {
    float[][] impulse = new float[1][200_000];
    impulse[0][0] = 1;
    Block response = new Block(impulse[0].length, 1);
    new ShapingFilter(YuleWalker.shaping(rateHz), 1)
        .run(impulse, 0, impulse[0].length, response, 0);

    assertThat(Matrices.dot(response.values(), response.values())).isBetween(1.0, 10.0);
    assertThat(response.toMatrix()[199_999][0]).isCloseTo(0, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({"sim,256", "real,128"})
  void calibratesAndRepairsAsTheOriginal(String name, double rateHz) throws IOException {
    float[][] input = input(name);
    float[][] rows = input(name);
    List<Span> all = Cases.whole(rows);

    boolean[] kept = kept(Asr.CALIBRATION, rows, rateHz);
    Asr asr = Asr.calibrate(rows, all, kept, rateHz, 25);
    asr.repair(rows, all);

    assertThat(agreement(kept, name, "calibrationKept")).isGreaterThanOrEqualTo(0.995);
    Eigen clean = asr.covariance();
    double[][] roots = new double[rows.length][];
    Arrays.setAll(
        roots, i -> Matrices.scale(clean.vectors()[i], Math.pow(clean.values()[i], 0.25)));
    assertThat(Cases.relative(square(roots), Cases.npy("asr_" + name + "_M"))).isLessThan(1e-3);
    assertThat(Cases.relative(square(asr.thresholds()), square(Cases.matrix("asr_" + name + "_T"))))
        .isLessThan(1e-3);
    float[][] expected = Cases.npy("asr_" + name + "_out");
    assertThat(Cases.distance(rows, expected) / Cases.distance(input, expected)).isLessThan(1e-3);
  }

  @ParameterizedTest
  @CsvSource({"sim,256,1,0.66", "sim,256,2,0", "real,128,1,0.66", "real,128,2,0"})
  void dropsTheOriginalsWindows(String name, double rateHz, int seconds, double overlap)
      throws IOException {
    WindowCriterion criterion = new WindowCriterion(seconds, overlap, 0.25, 7);
    String key = "windowKept" + seconds + "s";

    assertThat(agreement(kept(criterion, Cases.npy("asr_" + name + "_out"), rateHz), name, key))
        .isGreaterThanOrEqualTo(0.995);
    assertThat(agreement(kept(criterion, input(name), rateHz), name, key + "OnInput"))
        .isGreaterThanOrEqualTo(0.995);
  }

  private static float[][] input(String name) throws IOException {
    float[][] rows = Cases.npy(name + "_hp");
    List<String> labels = Cases.list("inputs", name, "labels");
    return Cases.list("asr_" + name, "channels").stream()
        .map(label -> rows[labels.indexOf(label)])
        .toArray(float[][]::new);
  }

  private static boolean[] kept(WindowCriterion criterion, float[][] rows, double rateHz) {
    boolean[] mask = criterion.failing(rows, Cases.whole(rows), rateHz);
    for (int t = 0; t < mask.length; t++) {
      mask[t] = !mask[t];
    }
    return mask;
  }

  private static double agreement(boolean[] mask, String name, String key) throws IOException {
    String json =
        Files.readString(SharedData.path("reference/cleaning/asr_" + name + ".json"))
            .replaceAll("\\s", "");
    int from = json.indexOf('"' + key + '"');
    List<Span> spans =
        Pattern.compile("(\\d+),(\\d+)")
            .matcher(json.substring(from, json.indexOf("]]", from)))
            .results()
            .map(pair -> new Span(Long.parseLong(pair.group(1)), Long.parseLong(pair.group(2))))
            .toList();
    boolean[] expected = Spans.mask(spans, mask.length);
    return IntStream.range(0, mask.length).filter(t -> mask[t] == expected[t]).count()
        / (double) mask.length;
  }

  /** The matrix's transpose times itself. */
  private static float[][] square(double[][] matrix) {
    float[][] identity = new float[matrix.length][matrix.length];
    IntStream.range(0, matrix.length).forEach(i -> identity[i][i] = 1);
    return Mixing.apply(Matrices.multiply(Matrices.transpose(matrix), matrix), identity);
  }
}
