package org.eegflow.cleaning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.eegflow.dsp.internal.linalg.Mixing;
import org.eegflow.dsp.signal.Gap;
import org.eegflow.pipeline.StepHarness;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AsrStepTest {

  @ParameterizedTest
  @ValueSource(doubles = {128, 250, 700})
  void repairsABurstAndLeavesTheRestUntouched(double rateHz) {
    ArtifactScene scene = new ArtifactScene(rateHz, 60).burst();

    StepHarness.Run run = scene.run("asr: {passes: 2}");

    assertThat(scene.error(run.rows())).isLessThan(scene.error(scene.rows) / 100);
    int quiet = (int) (25 * rateHz);
    assertThat(Arrays.copyOf(run.rows()[5], quiet)).isEqualTo(Arrays.copyOf(scene.rows[5], quiet));
  }

  @Test
  void anAverageReferenceSurvivesTheRepair() {
    ArtifactScene scene = new ArtifactScene(250, 60).burst();
    double[][] average = new double[19][19];
    Stream.of(average).forEach(row -> Arrays.fill(row, 1.0 / 19));
    Mixing.subtract(average, scene.rows, scene.rows);
    Mixing.subtract(average, scene.brain, scene.brain);

    float[][] cleaned = scene.run("asr").rows();

    assertThat(scene.error(cleaned)).isLessThan(scene.error(scene.rows) / 100);
    assertThat(Mixing.apply(average, cleaned)[0]).containsExactly(new float[15_000], within(1e-3f));
  }

  @Test
  void aBurstBeforeAGapChangesNothingAfterIt() {
    ArtifactScene scene = new ArtifactScene(250, 60).burst();
    int gap = 7625;

    StepHarness.Run run =
        StepHarness.run(
            "asr",
            scene.header().gaps(List.of(new Gap(gap, 5), new Gap(gap + 9, 1))).build(),
            scene.rows);

    assertThat(run.rows()[5][gap - 20]).isNotEqualTo(scene.rows[5][gap - 20]);
    assertThat(Arrays.copyOfRange(run.rows()[5], gap, gap + 500))
        .isEqualTo(Arrays.copyOfRange(scene.rows[5], gap, gap + 500));
  }

  @Test
  void marksWhatItDoesNotRepair() {
    StepHarness.Run run = new ArtifactScene(250, 60).burst().run("asr: {burst: 100000}");

    assertThat(run.header().badSegments())
        .anyMatch(
            bad -> bad.onset() <= 30 && bad.onset() + bad.duration() >= 30.5 && bad.duration() < 3);
  }

  @Test
  void shortOrFlatDataAreLeftAsTheyAreWithAReason() {
    ArtifactScene brief = new ArtifactScene(250, 10);
    StepHarness.Run flat =
        StepHarness.run("asr", StepHarness.header(250, 9000, "a", "b", "c"), new float[3][9000]);

    assertThat(brief.run("asr").warnings())
        .singleElement()
        .asString()
        .contains("needs 15 s", "10.0 s");
    assertThat(brief.run("asr").rows()).isDeepEqualTo(brief.rows);
    assertThat(flat.warnings()).singleElement().asString().contains("not flat");
  }

  @Test
  void fourChannelsOfTwentySecondsWithOffsetsRunWithAWarning() {
    StepHarness.Run run =
        StepHarness.run(
            "asr",
            StepHarness.header(128, 2560, "a", "b", "c", "d"),
            StepHarness.noise(4, 2560, 1));

    assertThat(run.warnings()).anyMatch(warning -> warning.contains("put a highpass before asr"));
    assertThat(run.rows()[0]).doesNotContain(Float.NaN).hasSize(2560);
  }
}
