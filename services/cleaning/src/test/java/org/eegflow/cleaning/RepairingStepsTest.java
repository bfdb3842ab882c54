package org.eegflow.cleaning;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.eegflow.dsp.SimulatedEeg.distance;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.eegflow.dsp.SimulatedEeg;
import org.eegflow.dsp.signal.BadChannel;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.ChannelType;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.ReferenceState;
import org.eegflow.pipeline.StepHarness;
import org.eegflow.pipeline.message.AuditEvent;
import org.eegflow.pipeline.message.Result;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The steps that change samples. */
class RepairingStepsTest {
  private final SimulatedEeg eeg = new SimulatedEeg(SimulatedEeg.CAP, 300, 40);

  private StepHarness.Run run(String steps) {
    return StepHarness.run(steps, eeg.header, eeg.rows);
  }

  private static Map<String, String> details(StepHarness.Run run, String action) {
    return run.all(AuditEvent.class).stream()
        .filter(e -> e.action().equals(action))
        .findFirst()
        .orElseThrow()
        .details();
  }

  @ParameterizedTest
  @ValueSource(ints = {50, 60})
  void zaplineFindsTheHumAndKeepsTheBrain(int hz) {
    eeg.withMains(hz);
    StepHarness.Run run = run("zapline, quality");

    assertThat(details(run, "mains-removed"))
        .containsEntry("mainsHz", "" + hz)
        .containsEntry("removed", "2");
    assertThat(Double.parseDouble(details(run, "quality").get("mainsLeftDb"))).isLessThan(1);
    for (int row = 0; row < eeg.rows.length; row++) {
      assertThat(distance(run.rows()[row], eeg.brain[row]))
          .isLessThan(0.1 * distance(eeg.rows[row], eeg.brain[row]));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "zapline: {mains: 50}",
        "mains: {mains: 50}, flat-segments",
        "mains: {mains: 70}, zapline: {mains: 50}"
      })
  void qualityMeasuresTheMainsLastRemovedAndNotTheStrongerLine(String steps) {
    eeg.withMains(60);
    assertThat(details(run("quality"), "quality")).containsEntry("mainsHz", "60");
    assertThat(details(run(steps + ", quality"), "quality")).containsEntry("mainsHz", "50");
  }

  @Test
  void zaplineLeavesARecordingWithoutHumAlone() {
    StepHarness.Run run = run("zapline");
    assertThat(run.rows()).isDeepEqualTo(eeg.rows);
    assertThat(run.warnings()).singleElement().asString().contains("no hum stands out");
  }

  @Test
  void aWildChannelDoesNotReachTheReference() {
    float[][] sound = run("robust-reference").rows();
    eeg.addNoise(15, 0, 12_000, 3200);
    StepHarness.Run run = run("robust-reference");

    assertThat(run.header().badChannels()).extracting(BadChannel::label).contains("Cz");
    assertThat(run.header().reference()).isEqualTo(ReferenceState.AVERAGE);
    assertThat(run.header().rankLoss()).isEqualTo(1);
    // A plain average would put 100 uV on every channel.
    assertThat(distance(run.rows()[24], sound[24])).isLessThan(1);
  }

  @Test
  void interpolationRestoresAChannelAndAddsNoRank() {
    Arrays.fill(eeg.row("FC1"), 0);
    StepHarness.Run run = run("psd-channels, interpolate");

    assertThat(run.header().badChannels()).containsExactly(new BadChannel("FC1", "flat", true));
    assertThat(run.header().rankLoss()).isEqualTo(1);
    assertThat(distance(run.rows()[10], eeg.brain[10]))
        .isLessThan(0.15 * distance(eeg.rows[10], eeg.brain[10]));
  }

  @Test
  void theKaiserLowpassKeepsTheOffsetAndTheHighpassDropsIt() {
    float[][] rows = new float[1][12_000];
    for (int t = 0; t < 12_000; t++) {
      rows[0][t] =
          (float) (5000 + 10 * Math.sin(2 * Math.PI * t / 30) + 10 * Math.sin(2 * Math.PI * t / 3));
    }
    Header header = StepHarness.header(300, 12_000, "Cz");
    float[] low = StepHarness.run("kaiser: {pass: 80, stop: 85}", header, rows).rows()[0];
    float[] high = StepHarness.run("kaiser: {pass: 1, stop: 0.25}", header, rows).rows()[0];
    for (int t = 1000; t < 11_000; t++) {
      // 60 dB allows a ripple of 0.01 uV on each wave.
      assertThat((double) low[t])
          .isCloseTo(5000 + 10 * Math.sin(2 * Math.PI * t / 30), within(0.02));
      assertThat(high[t]).isCloseTo(rows[0][t] - 5000, within(0.02f));
    }
  }

  @Test
  void theBlinkSubspaceGoesUnlessAPersonKeepsIt() {
    eeg.withBlinks();
    StepHarness.Run run = run("eog");

    assertThat(details(run, "blinks-found")).containsEntry("count", "10");
    assertThat(details(run, "blinks-removed")).containsEntry("components", "1");
    assertThat(Math.abs(eeg.blinkHeight(run.rows()[0])))
        .isLessThan(0.1 * eeg.blinkHeight(eeg.rows[0]));
    assertThat(distance(run.rows()[30], eeg.brain[30])).isLessThan(1);
    assertThat(run.all(Result.Attachment.class))
        .extracting(Result.Attachment::path)
        .contains("eog/components.json");
    assertThat(run("eog: {reject: [1]}").rows()).isDeepEqualTo(run.rows());
    assertThat(run("eog: {reject: []}").rows()).isDeepEqualTo(eeg.rows);
  }

  @Test
  void rareBlinksAreProposedThoughAlphaFillsTheTimeBetweenThem() {
    SimulatedEeg rare = new SimulatedEeg(SimulatedEeg.CAP, 128, 240).withBlinks();
    for (int row = 0; row < rare.rows.length; row++) {
      double toFront = requireNonNull(rare.header.channels().get(row).position()).y();
      for (int t = 0; t < rare.rows[row].length; t++) {
        double seconds = t / 128.0;
        double alpha =
            IntStream.rangeClosed(6, 14)
                .mapToDouble(hz -> Math.sin(6.2 * hz * seconds + hz * hz))
                .sum();
        rare.rows[row][t] =
            (seconds % 40 < 4 ? rare.rows : rare.brain)[row][t] + (float) (5 * toFront * alpha);
      }
    }
    StepHarness.Run run = StepHarness.run("eog", rare.header, rare.rows);

    assertThat(details(run, "blinks-found")).containsEntry("count", "6");
    assertThat(details(run, "blinks-removed")).containsEntry("components", "1");
  }

  @Test
  void removalDuringBlinksLeavesTheTimeBetweenThemAlone() {
    eeg.withBlinks();
    float[] cleaned = run("eog: {during: blinks}").rows()[0];
    assertThat(Math.abs(eeg.blinkHeight(cleaned))).isLessThan(0.1 * eeg.blinkHeight(eeg.rows[0]));
    assertThat(Arrays.copyOfRange(cleaned, 800, 1600))
        .isEqualTo(Arrays.copyOfRange(eeg.rows[0], 800, 1600));
  }

  @Test
  void namingAVectorWhereThereAreNoBlinksIsRefused() {
    assertThat(run("eog").rows()).isDeepEqualTo(eeg.rows);
    assertThat(run("eog: {reject: 1}").outcome().reason()).contains("there is no blink subspace");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void regressionRemovesWhatALeadShowsAndLeavesTheLead(boolean subspace) {
    eeg.withBlinks();
    float[][] rows = Arrays.copyOf(eeg.rows, 33);
    rows[32] = new float[12_000];
    for (int t = 0; t < 12_000; t++) {
      rows[32][t] = (float) (400 * eeg.blinkAt(t));
    }
    List<Channel> channels = new ArrayList<>(eeg.header.channels());
    channels.add(Channel.eeg("VEOG").withType(ChannelType.EOG));
    StepHarness.Run run =
        StepHarness.run(
            "eog: {highpass: 0.05, subspace: " + subspace + "}",
            eeg.header.edit().channels(channels).build(),
            rows);

    assertThat(Math.abs(eeg.blinkHeight(run.rows()[0])))
        .isLessThan(0.1 * eeg.blinkHeight(eeg.rows[0]));
    assertThat(run.rows()[32]).isEqualTo(rows[32]);
  }
}
