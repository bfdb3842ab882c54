package org.eegflow.onnx;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.StandardPositions;
import org.eegflow.pipeline.Json;
import org.eegflow.pipeline.StepHarness;
import org.eegflow.pipeline.message.Result;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OnnxIcLabelTest {
  private static final int RATE = 250;
  private static final int SAMPLES = 30 * RATE;
  private static final List<String> LABELS =
      List.of("Fp1", "Fp2", "Fz", "T7", "Cz", "T8", "Pz", "O1", "O2");

  @TempDir Path folder;

  @Test
  void theModelsProbabilitiesDecideWhatIsRemoved() throws IOException {
    StepHarness.Run run = run(TinyModel.bytes("topo", 7));

    Result.Attachment report =
        run.all(Result.Attachment.class).stream()
            .filter(a -> a.path().endsWith(".json"))
            .findAny()
            .orElseThrow();
    JsonNode json = Json.read(new String(report.content(), UTF_8));
    assertThat(json.get("classifier").asText()).isEqualTo("iclabel");
    assertThat(json.findValuesAsText("rejected")).containsOnlyOnce("true");
    assertThat(json.get("components").findValuesAsText("label"))
        .containsOnly("brain", "muscle")
        .containsOnlyOnce("muscle");
    assertThat(roughness(run.rows()[3])).isLessThan(roughness(signal()[3]) / 10);
    assertThat(roughness(run.rows()[4])).isCloseTo(roughness(signal()[4]), withinPercentage(10));
  }

  @Test
  void otherFilesAreRefusedByNameAndCause() throws IOException {
    assertThat(run("no model".getBytes(UTF_8)).outcome().reason())
        .contains("model.onnx does not work as ICLabel");
    assertThat(run(TinyModel.bytes("image", 7)).outcome().reason())
        .contains("image", "not topo, psds and autocorr");
    assertThat(run(TinyModel.bytes("topo", 3)).outcome().reason())
        .contains("gives 9 x 3 values, where ICLabel gives 9 x 7");
  }

  private StepHarness.Run run(byte[] model) throws IOException {
    Path file = Files.write(folder.resolve("model.onnx"), model);
    List<Channel> channels =
        LABELS.stream()
            .map(
                label -> Channel.eeg(label).withPosition(StandardPositions.of(label).orElseThrow()))
            .toList();
    return StepHarness.run(
        "ica: {model: '" + file + "'}", Header.of(RATE, SAMPLES, channels).build(), signal());
  }

  /** Red noise everywhere but on T7, which has bursts of blue noise. */
  private static float[][] signal() {
    float[][] rows = StepHarness.noise(LABELS.size(), SAMPLES, 1);
    Random random = new Random(2);
    double last = 0;
    for (int t = 0; t < SAMPLES; t++) {
      double next = random.nextGaussian() * (t / RATE % 3 == 0 ? 60 : 10);
      rows[3][t] = (float) (next - last);
      last = next;
    }
    return rows;
  }

  private static double roughness(float[] row) {
    return IntStream.range(1, row.length).mapToDouble(t -> Math.abs(row[t] - row[t - 1])).sum();
  }
}
