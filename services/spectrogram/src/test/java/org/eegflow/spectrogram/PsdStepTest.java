package org.eegflow.spectrogram;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.eegflow.pipeline.StepHarness.header;
import static org.eegflow.pipeline.StepHarness.recipe;
import static org.eegflow.pipeline.StepHarness.run;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import javax.imageio.ImageIO;
import org.eegflow.dsp.signal.Gap;
import org.eegflow.dsp.signal.Header;
import org.eegflow.pipeline.StepHarness.Run;
import org.eegflow.pipeline.message.Result;
import org.junit.jupiter.api.Test;

class PsdStepTest {
  private static final Header INPUT =
      header(100, 3000, "C3", "C4").edit().gaps(List.of(new Gap(1234, 1))).build();

  private static float[][] sines() {
    float[][] rows = new float[2][3000];
    for (int i = 0; i < 3000; i++) {
      rows[1][i] = (float) (70 + 6 * Math.sin(2 * Math.PI * 25 * i / 100));
    }
    return rows;
  }

  private static byte[] file(Run run, String path) {
    return run.all(Result.Attachment.class).stream()
        .filter(file -> file.path().equals(path))
        .findFirst()
        .orElseThrow()
        .content();
  }

  @Test
  void aSineHasItsPowerInOneHannBandwidthForAnyChunks() {
    Run run = run(recipe("psd"), INPUT, sines(), 77, true);
    List<String> lines = new String(file(run, "psd.csv"), UTF_8).lines().toList();
    // 18 uV^2 in 1.5 bins of 0.25 Hz.
    assertThat(lines)
        .hasSize(202)
        .startsWith("frequency,before,after")
        .contains("25,48.00000,48.00000");
    assertThat(file(run, "psd.png")).isEqualTo(file(run("psd", INPUT, sines()), "psd.png"));
  }

  @Test
  void aRecordingShorterThanASegmentGivesAWarning() {
    Run run = run("psd: {segment: 1min}", INPUT, sines());
    assertThat(run.all(Result.Attachment.class)).isEmpty();
    assertThat(run.warnings())
        .singleElement()
        .asString()
        .contains("C4 has no whole, good segment of 1min");
  }

  @Test
  void aSpectrogramWithAxesIsALargerFigure() throws IOException {
    Run run = run("spectrogram: {axes: true}", header(100, 3000, "C3", "C4"), sines());
    assertThat(run.all(Result.Spectrogram.class)).hasSize(2);
    assertThat(
            ImageIO.read(
                    new ByteArrayInputStream(run.all(Result.Spectrogram.class).get(0).content()))
                .getWidth())
        .isEqualTo(975);
  }
}
