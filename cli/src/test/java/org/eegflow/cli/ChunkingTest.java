package org.eegflow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.eegflow.dsp.signal.Gap;
import org.eegflow.dsp.signal.Header;
import org.eegflow.pipeline.StepHarness;
import org.eegflow.pipeline.job.Sha256;
import org.eegflow.pipeline.message.Outcome;
import org.eegflow.pipeline.message.Result;
import org.eegflow.pipeline.recipe.Recipe;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The streaming steps of several services, on signals with gaps and very short stretches. */
class ChunkingTest {
  private static final int SAMPLES = 6000;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "select: {channels: [Pz, Cz]}",
        "notch: {frequencies: [20, 30], q: 10}",
        "highpass: {cutoff: 1}",
        "lowpass: {cutoff: 30, phase: causal, start: steady}",
        "bandpass: {low: 2, high: 30, phase: causal}",
        "bandstop: {low: 8, high: 12, channels: [Cz]}",
        "resample: {rate: 64}",
        "resample: {rate: 250, padding: edge}",
        "reference: {to: average}"
      })
  void chunksRestartsAndLiveFeedsGiveTheSameBytes(String step) {
    Recipe recipe =
        StepHarness.recipe(
            "repair-gaps, "
                + step
                + ", windows: {lengths: [3s, 20s], align: start},"
                + " spectrogram: {size: 16, frame: 1s, hop: 0.4s, arrays: true}");
    Random random = new Random(step.hashCode());
    int cut = 2100 + random.nextInt(1000);
    Header file =
        StepHarness.header(100, SAMPLES, "Fz", "Cz", "Pz")
            .edit()
            .gaps(List.of(new Gap(cut, 2), new Gap(cut + 1, 0), new Gap(cut + 6, 0.5)))
            .build();
    float[][] rows = StepHarness.noise(3, SAMPLES, cut);
    Arrays.fill(rows[1], 500, 620, Float.NaN);
    StepHarness.Run whole = StepHarness.run(recipe, file, rows, SAMPLES, false);
    assertThat(whole.outcome()).isEqualTo(Outcome.DONE);
    assertThat(pictures(whole)).hasSizeGreaterThan(60);

    Header live = file.edit().samples(Header.LIVE).build();
    for (StepHarness.Run other :
        List.of(
            StepHarness.run(recipe, file, rows, 1 + random.nextInt(9), false),
            StepHarness.run(recipe, file, rows, 50 + random.nextInt(400), true),
            StepHarness.run(recipe, live, rows, 50 + random.nextInt(400), true))) {
      assertThat(other.outcome()).isEqualTo(Outcome.DONE);
      assertThat(other.rows()).isDeepEqualTo(whole.rows());
      assertThat(other.gaps()).isEqualTo(whole.gaps());
      assertThat(pictures(other)).isEqualTo(pictures(whole));
    }
  }

  private static List<String> pictures(StepHarness.Run run) {
    return run.all(Result.Spectrogram.class).stream()
        .map(p -> p.length() + " " + p.window() + p.channel() + Sha256.of(p.content()))
        .sorted()
        .toList();
  }
}
