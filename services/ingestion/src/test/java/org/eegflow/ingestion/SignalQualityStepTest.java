package org.eegflow.ingestion;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.eegflow.pipeline.StepHarness.header;
import static org.eegflow.pipeline.StepHarness.noise;
import static org.eegflow.pipeline.StepHarness.recipe;
import static org.eegflow.pipeline.StepHarness.run;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eegflow.dsp.signal.Gap;
import org.eegflow.dsp.signal.Header;
import org.eegflow.pipeline.Json;
import org.eegflow.pipeline.StepHarness.Run;
import org.eegflow.pipeline.message.Result;
import org.junit.jupiter.api.Test;

class SignalQualityStepTest {
  @Test
  void qualityFallsForHumFlatLinesLargeSwingsAndMissingSamples() {
    float[][] rows = new float[5][200];
    for (int i = 0; i < 200; i++) {
      double alpha = 20 * Math.sin(2 * Math.PI * 10 * i / 200);
      rows[0][i] = (float) (500 + alpha);
      rows[1][i] = (float) (alpha + 20 * Math.sin(2 * Math.PI * 60 * i / 200));
      rows[2][i] = i < 50 ? 3 : (float) alpha;
      rows[3][i] = (float) (20 * alpha);
    }
    rows[4][9] = Float.NaN;
    Run run =
        run(
            "signal-quality",
            header(200, Header.LIVE, "good", "hum", "flat", "large", "lost"),
            rows);
    assertThat(run.metric("rms", 1, "good")).isCloseTo(20 / Math.sqrt(2), within(1e-4));
    assertThat(run.metric("peak-to-peak", 1, "good")).isEqualTo(40);
    assertThat(run.metric("mains-share", 1, "hum")).isCloseTo(0.5, within(1e-6));
    assertThat(run.metric("flat-share", 1, "flat")).isEqualTo(0.25);
    assertThat(
            Stream.of("good", "hum", "flat", "large", "lost")
                .mapToDouble(label -> run.metric("quality", 1, label))
                .toArray())
        .containsExactly(new double[] {1, 0.5, 0.75, 0.25, 0}, within(1e-3));
  }

  @Test
  void onlyALiveFeedHasATraceWhosePointsAreMeansOfAnEvenSpreadOfChannels() throws IOException {
    String[] labels = IntStream.range(0, 64).mapToObj(i -> "E" + i).toArray(String[]::new);
    float[][] rows = new float[64][200];
    for (int t = 0; t < 200; t++) {
      rows[2][t] = t;
    }
    String steps = "signal-quality: {trace-rate: 4}";
    assertThat(run(steps, header(100, 200, labels), rows).all(Result.Attachment.class))
        .noneMatch(Result.Attachment::isLiveTrace);

    List<Result.Attachment> traces =
        run(steps, header(100, Header.LIVE, labels), rows).all(Result.Attachment.class).stream()
            .filter(Result.Attachment::isLiveTrace)
            .toList();
    assertThat(traces).hasSize(2);
    JsonNode second = Json.read(new String(traces.get(1).content(), UTF_8));
    assertThat(second.path("onset").asDouble()).isEqualTo(1);
    assertThat(second.findValuesAsText("label")).hasSize(32).startsWith("E0", "E2").endsWith("E62");
    assertThat(second.path("traces").get(1).path("values").toString())
        .isEqualTo("[112,137,162,187]");
  }

  @Test
  void chunksAndRestartsChangeNothing() {
    Header input = header(100, 2000, "a", "b").edit().gaps(List.of(new Gap(777, 0.37))).build();
    float[][] rows = noise(2, 2000, 1);
    List<Result.Metric> whole = run(recipe("signal-quality"), input, rows, 2000, false).metrics();
    assertThat(whole).isNotEmpty().allMatch(metric -> Double.isFinite(metric.value()));
    assertThat(run(recipe("signal-quality"), input, rows, 13, true).metrics()).isEqualTo(whole);
  }
}
