package org.eegflow.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.eegflow.dsp.signal.Gap;
import org.eegflow.dsp.signal.Header;
import org.eegflow.pipeline.Json;
import org.eegflow.pipeline.StepHarness;
import org.eegflow.pipeline.message.Outcome;
import org.eegflow.pipeline.message.Result;
import org.eegflow.pipeline.preview.Preview;
import org.eegflow.pipeline.recipe.Recipe;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PreviewTest {
  private static final String RESAMPLE = "resample: {rate: 100}";

  private static List<String> previews(StepHarness.Run run) {
    assertThat(run.outcome()).isEqualTo(Outcome.DONE);
    return run.results().stream()
        .filter(Preview::is)
        .map(result -> new String(((Result.Attachment) result).content(), UTF_8))
        .toList();
  }

  private static JsonNode raw(Header header, float[][] rows) throws IOException {
    return Json.read(previews(StepHarness.run("select", header, rows)).get(0));
  }

  private static double[] values(JsonNode trace) {
    byte[] codes = Base64.getDecoder().decode(trace.path("codes").asText());
    return IntStream.range(0, codes.length)
        .mapToDouble(
            i ->
                codes[i] == -128
                    ? Double.NaN
                    : trace.path("knee").asDouble()
                        * Math.sinh(codes[i] * trace.path("step").asDouble()))
        .toArray();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void chunkingAndRestartsChangeNothingInAFileOrAFeedWithGaps(boolean live) {
    float[][] rows = StepHarness.noise(3, 12_000, 1);
    Header header =
        StepHarness.header(250, live ? Header.LIVE : 12_000, "Fz", "Cz", "Pz")
            .edit()
            .gaps(List.of(new Gap(1700, 31.5), new Gap(1710, 2), new Gap(9000, 7)))
            .build();
    Recipe recipe = StepHarness.recipe("reference");
    List<String> whole = previews(StepHarness.run(recipe, header, rows, 12_000, false));
    assertThat(whole).hasSize(2).allMatch(json -> json.contains("\"typical\""));
    assertThat(previews(StepHarness.run(recipe, header, rows, 97, true))).isEqualTo(whole);
    assertThat(previews(StepHarness.run(recipe, header, rows, 1, false))).isEqualTo(whole);
  }

  @Test
  void aSpikeOfOneSampleIsChosenKeptAndShownAtTheSameTimeAfterResampling() throws IOException {
    float[][] rows = StepHarness.noise(1, 60_000, 2);
    rows[0][43_211] += 5000;
    List<String> both =
        previews(StepHarness.run(RESAMPLE, StepHarness.header(1000, 60_000, "Cz"), rows));
    JsonNode excerpt = Json.read(both.get(0)).at("/excerpts/0");
    assertThat(excerpt.path("kind").asText()).isEqualTo("disturbed");
    assertThat(excerpt.path("onset").asDouble()).isEqualTo(40);
    double[] values = values(excerpt.at("/traces/0"));
    int column = 2 * (3211 / 25);
    // The noise beneath it has a standard deviation of 16 uV.
    assertThat(Math.max(values[column], values[column + 1])).isCloseTo(5000, within(80.0));
    assertThat(Json.read(both.get(1)).findValuesAsText("onset"))
        .isEqualTo(Json.read(both.get(0)).findValuesAsText("onset"));
  }

  @Test
  void aSineHasItsClosedFormDensityThoughSomeSamplesAreMissing() throws IOException {
    float[][] rows = new float[1][6000];
    for (int t = 0; t < 6000; t++) {
      rows[0][t] = t == 100 ? Float.NaN : (float) (500 + 30 * Math.sin(2 * Math.PI * 10 * t / 200));
    }
    JsonNode spectrum = raw(StepHarness.header(200, 6000, "Cz"), rows).path("spectrum");
    // The power, 450, over a Hann window's noise bandwidth of 1.5 bins; stored in steps of 0.1 dB.
    assertThat(spectrum.path("binHz").asDouble()).isEqualTo(0.5);
    assertThat(spectrum.at("/median/19").asDouble())
        .isCloseTo(10 * Math.log10(450 / 0.75), within(0.05));
  }

  @ParameterizedTest
  @CsvSource({"NaN, 2500", "250, 1", "250, 17", "0.0333, 900"})
  void oddSignalsStillHaveTracesWithMissingValuesMarked(double rateHz, int samples)
      throws IOException {
    float[][] rows = StepHarness.noise(2, samples, 3);
    Arrays.fill(rows[1], Float.NaN);
    JsonNode traces =
        raw(StepHarness.header(rateHz, samples, "Fz", "Cz"), rows).at("/excerpts/0/traces");
    assertThat(DoubleStream.of(values(traces.get(0)))).isNotEmpty().allMatch(Double::isFinite);
    assertThat(DoubleStream.of(values(traces.get(1)))).isNotEmpty().noneMatch(Double::isFinite);
  }

  @Test
  void manyChannelsGiveASmallPreview() {
    String[] labels = IntStream.rangeClosed(1, 256).mapToObj(i -> "E" + i).toArray(String[]::new);
    StepHarness.Run run =
        StepHarness.run(
            "select", StepHarness.header(250, 10_000, labels), StepHarness.noise(256, 10_000, 4));
    assertThat(previews(run)).hasSize(2).allMatch(json -> json.length() < 80_000);
  }
}
