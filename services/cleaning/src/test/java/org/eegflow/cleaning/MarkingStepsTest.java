package org.eegflow.cleaning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.eegflow.dsp.SimulatedEeg;
import org.eegflow.dsp.signal.BadChannel;
import org.eegflow.dsp.signal.BadSegment;
import org.eegflow.dsp.signal.Gap;
import org.eegflow.dsp.signal.Header;
import org.eegflow.pipeline.StepHarness;
import org.eegflow.pipeline.message.Result;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The steps that find bad times and channels. */
class MarkingStepsTest {
  private final SimulatedEeg eeg = new SimulatedEeg(SimulatedEeg.CAP, 250, 30);

  private StepHarness.Run run(String steps) {
    return StepHarness.run(steps, eeg.header, eeg.rows);
  }

  @Test
  void marksADropoutWithHalfASecondAroundItButNotAcrossAGap() {
    for (float[] row : eeg.rows) {
      Arrays.fill(row, 2549, 3000, 5);
      Arrays.fill(row, 5000, 5003, 5);
    }
    Header gapped = eeg.header.edit().gaps(List.of(new Gap(2500, 100))).build();
    StepHarness.Run run = StepHarness.run("flat-segments, quality", gapped, eeg.rows);

    assertThat(run.header().badSegments()).containsExactly(new BadSegment(110, 2.5, "flat"));
    assertThat(run.rows()).isDeepEqualTo(eeg.rows);
    assertThat(run.all(Result.Metrics.class).get(0).values().get(0))
        .matches(
            metric ->
                metric.name().equals("bad-time") && Math.abs(metric.value() - 2.5 / 30) < 1e-9);
  }

  @ParameterizedTest
  @ValueSource(strings = {"{}", "{combine: median, margin: 5, bandstop: false}"})
  void marksAMuscleBurstAndNeitherBlinksNorSteadyHum(String options) {
    eeg.withBlinks().withMains(50);
    for (int row = 0; row < eeg.rows.length; row++) {
      eeg.addNoise(row, 3000, 3250, 30);
    }
    List<BadSegment> found = run("noisy-segments: " + options).header().badSegments();

    assertThat(found).hasSize(1);
    assertThat(found.get(0).onset()).isCloseTo(11.75, within(0.2));
    assertThat(found.get(0).duration()).isCloseTo(1.5, within(0.4));
  }

  @Test
  void findsLoudAndDeadChannelsButNotAQuietOne() {
    eeg.addNoise(4, 0, 7500, 100);
    Arrays.fill(eeg.row("Cz"), 3);
    for (int t = 0; t < 7500; t++) {
      eeg.row("Pz")[t] /= 5;
      eeg.row("O2")[t] /= 50;
    }
    assertThat(run("psd-channels").header().badChannels())
        .extracting(BadChannel::label, bad -> bad.reason().replaceAll(" \\d+ dB", ""))
        .containsExactly(
            tuple("F7", "spectrum above the median"),
            tuple("Cz", "flat"),
            tuple("O2", "spectrum below the median"));
  }

  @Test
  void aPersonOverrulesTheTests() {
    eeg.addNoise(4, 0, 7500, 100);
    assertThat(run("robust-reference").header().badChannels())
        .extracting(BadChannel::label)
        .contains("F7");
    assertThat(run("psd-channels, robust-reference: {keep: F7, bad: [t3]}").header().badChannels())
        .contains(new BadChannel("T7", "declared bad", false))
        .noneMatch(bad -> bad.label().equals("F7"));
    assertThat(run("psd-channels: {keep: F7}").header().badChannels()).isEmpty();
    assertThat(run("psd-channels: {bad: Cz, keep: Cz}").outcome().reason())
        .contains("Cz is under both bad and keep");
  }

  @Test
  void refusesAMissingSampleAndNamesTheRemedy() {
    eeg.row("C3")[500] = Float.NaN;
    assertThat(run("zapline").outcome().reason())
        .contains("C3", "2.000 s", "put repair-gaps before zapline");
  }
}
