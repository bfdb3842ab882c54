package org.eegflow.referencing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.eegflow.pipeline.StepHarness.header;
import static org.eegflow.pipeline.StepHarness.noise;
import static org.eegflow.pipeline.StepHarness.recipe;
import static org.eegflow.pipeline.StepHarness.run;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.List;
import org.eegflow.dsp.signal.BadChannel;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.ChannelType;
import org.eegflow.dsp.signal.Gap;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Position;
import org.eegflow.pipeline.StepHarness.Run;
import org.eegflow.pipeline.message.Chunk;
import org.eegflow.pipeline.message.Message;
import org.eegflow.pipeline.message.Result;
import org.junit.jupiter.api.Test;

class ReferenceStepTest {
  private static final float[][] ROWS = {{1, 2}, {10, 20}, {4, 8}, {6, 2}};
  private static final Header EARS = header(Double.NaN, 2, "Fz", "M1", "Cz", "M2");

  @Test
  void linksTheEarsWithoutARateAndRestoresTheOldReferenceLast() {
    Run run = run("reference: {to: [A1, A2], restore: Pz}", EARS, ROWS);
    assertThat(run.header().labels()).containsExactly("Fz", "Cz", "Pz");
    assertThat(run.rows()).isDeepEqualTo(new float[][] {{-7, -9}, {-4, -3}, {-8, -11}});
    assertThat(run.header().reference().channels()).containsExactly("M1", "M2");
    assertThat(run.header().rankLoss()).isZero();
    assertThat(run.warnings()).isEmpty();
  }

  @Test
  void aRecordingThatHasTheRestoredChannelKeepsIt() {
    Run run = run("reference: {to: [A1, A2], restore: fz}", EARS, ROWS);
    assertThat(run.rows()).isDeepEqualTo(new float[][] {{-7, -9}, {-4, -3}});
  }

  @Test
  void aMissingEarFailsWithTheChannelsFound() {
    Run run = run("reference: {to: [A1, A2]}", header(256, 2, "Fz", "A1", "Cz", "Oz"), ROWS);
    assertThat(run.outcome().reason()).contains("'A2'", "Fz, A1, Cz, Oz");
  }

  @Test
  void badChannelsStayOutOfTheAverageAndOthersThanEegAreUntouched() {
    List<Channel> channels = new ArrayList<>(EARS.channels());
    channels.set(3, Channel.eeg("ECG").withType(ChannelType.ECG));
    Header input =
        EARS.edit()
            .channels(channels)
            .badChannels(List.of(new BadChannel("M1", "noisy", false)))
            .build();
    Run run = run("reference", input, ROWS);
    assertThat(run.rows())
        .isDeepEqualTo(new float[][] {{-1.5f, -3}, {7.5f, 15}, {1.5f, 3}, {6, 2}});
    assertThat(run.header().rankLoss()).isEqualTo(1);
  }

  @Test
  void aRestoredElectrodeCountsInTheAverageAndTakesItsPosition() {
    Run run = run("reference: {exclude: M2, restore: Ref, position: [0, 0, 9]}", EARS, ROWS);
    assertThat(run.rows()[3]).containsExactly(6, 2);
    assertThat(run.rows()[4]).containsExactly(-15 / 4f, -30 / 4f);
    assertThat(run.header().channels().get(4).position()).isEqualTo(new Position(0, 0, 1));
  }

  @Test
  void theOnlyChannelIsNotAveragedAway() {
    Run run = run("reference", header(256, 2, "Cz"), new float[][] {{1, 2}});
    assertThat(run.rows()[0]).containsExactly(1, 2);
    assertThat(run.warnings()).singleElement().asString().contains("only channel");
  }

  @Test
  void aMissingReferenceSampleIsReported() {
    Run run = run("reference", header(256, 2, "C3", "C4"), new float[][] {{1, Float.NaN}, {3, 4}});
    assertThat(run.rows()[1]).containsExactly(1, Float.NaN);
    assertThat(run.warnings()).singleElement().asString().contains("missing at 1 samples");
  }

  @Test
  void theDoubleBananaFindsOldNamesAndLosesOneDimensionForEachSide() {
    String[] labels = "Fp1 Fp2 F7 F3 Fz F4 F8 T3 C3 Cz C4 T4 T5 P3 Pz P4 T6 O1 O2".split(" ", -1);
    float[][] rows = noise(19, 5, 1);
    Run run = run("reference: {bipolar: double-banana}", header(256, 5, labels), rows);
    assertThat(run.header().labels()).hasSize(18).startsWith("Fp1-F7", "F7-T3").endsWith("Cz-Pz");
    assertThat(run.rows()[1][3]).isEqualTo(rows[2][3] - rows[7][3]);
    assertThat(run.header().rankLoss()).isEqualTo(2);
  }

  @Test
  void bipolarMistakesAreRefused() {
    assertThat(run("reference: {bipolar: [Fz-Oz]}", EARS, ROWS).outcome().reason())
        .contains("'Fz-Oz'", "Fz, M1, Cz, M2");
    assertThat(
            run("reference: {bipolar: [Fz-Cz, M1-M2]}, reference: {to: Fz-Cz}", EARS, ROWS)
                .outcome()
                .reason())
        .contains("cannot be referenced again");
    assertThat(
            run("reference: {bipolar: [Fz-Cz, M1-M2]}, reference", EARS, ROWS)
                .warnings()
                .toString())
        .contains("left out", "bipolar pairs");
    assertThatThrownBy(() -> recipe("reference: {bipolar: Fz-Cz, to: Cz}"))
        .hasMessageContaining("no other option");
  }

  @Test
  void theRemovedSignalIsPublishedWithItsGapsAcrossRestarts() {
    float[][] rows = noise(5, 100, 2);
    Header input =
        header(10, 100, "a", "b", "c", "d", "e").edit().gaps(List.of(new Gap(40, 2))).build();
    Run run = run(recipe("reference: {to: c, save: true}"), input, rows, 7, true);
    List<Message> saved =
        run.all(Result.SignalPart.class).stream()
            .filter(part -> part.stream().equals("reference"))
            .map(Result.SignalPart::message)
            .toList();
    FloatBuffer removed = FloatBuffer.allocate(100);
    saved.stream()
        .filter(Chunk.class::isInstance)
        .forEach(chunk -> removed.put(((Chunk) chunk).rows()[0]));
    assertThat(removed.array()).isEqualTo(rows[2]);
    assertThat(saved).filteredOn(Message.Start.class::isInstance).hasSize(1);
    assertThat(saved).filteredOn(Message.Break.class::isInstance).hasSize(1);
    assertThat(run.rows()).isDeepEqualTo(run("reference: {to: c}", input, rows).rows());
  }
}
