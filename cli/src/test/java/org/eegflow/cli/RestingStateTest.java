package org.eegflow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.eegflow.dsp.SharedData;
import org.eegflow.dsp.SimulatedEeg;
import org.eegflow.dsp.internal.linalg.Matrices;
import org.eegflow.dsp.internal.linalg.Mixing;
import org.eegflow.dsp.signal.BadChannel;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.ChannelType;
import org.eegflow.dsp.signal.Gap;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.ReferenceState;
import org.eegflow.pipeline.StepHarness;
import org.eegflow.pipeline.message.Outcome;
import org.eegflow.pipeline.message.Result;
import org.eegflow.pipeline.recipe.Recipe;
import org.eegflow.pipeline.recipe.Recipes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Hard cases through the whole recipe: each gets a sound result, or a clear refusal. */
class RestingStateTest {
  private static final Recipe RECIPE = Recipes.load("resting-state", List.of());

  private static SimulatedEeg dirty(List<String> labels, double rateHz, double seconds) {
    return new SimulatedEeg(labels, rateHz, seconds).withMains(50).withBlinks();
  }

  private static StepHarness.Run run(Header header, float[][] rows) {
    return StepHarness.run(RECIPE, header, rows, 1000, false);
  }

  private static double metric(StepHarness.Run run, String name) {
    return run.all(Result.Metrics.class).stream()
        .flatMap(metrics -> metrics.values().stream())
        .filter(metric -> metric.name().equals(name))
        .findFirst()
        .orElseThrow()
        .value();
  }

  /** Full length, and the difference of two channels still the brain's. */
  private static StepHarness.Run sound(SimulatedEeg eeg, Header header, int a, int b) {
    StepHarness.Run run = run(header, eeg.rows);
    assertThat(run.outcome().state()).as(run.outcome().reason()).isEqualTo(Outcome.State.DONE);
    assertThat(run.rows()).hasDimensions(eeg.rows.length, eeg.rows[0].length);
    double both = 0;
    double got = 0;
    double want = 0;
    for (int t = 0; t < eeg.rows[0].length; t++) {
      double cleaned = run.rows()[a][t] - run.rows()[b][t];
      double brain = eeg.brain[a][t] - eeg.brain[b][t];
      both += cleaned * brain;
      got += cleaned * cleaned;
      want += brain * brain;
    }
    assertThat(both / Math.sqrt(got * want)).as("correlation with the brain").isGreaterThan(0.8);
    return run;
  }

  private static StepHarness.Run clean(SimulatedEeg eeg, Header header) {
    StepHarness.Run run = sound(eeg, header, 14, 25);
    assertThat(metric(run, "mains-left")).isLessThan(6);
    assertThat(Math.abs(eeg.blinkHeight(run.rows()[0])))
        .isLessThan(0.15 * eeg.blinkHeight(eeg.rows[0]));
    return run;
  }

  @Test
  void withoutAnEogLeadCleansRepeatablyAndCarriesOtherChannelsThrough() {
    SimulatedEeg eeg = dirty(SimulatedEeg.CAP, 250, 40);
    Arrays.fill(eeg.row("Cz"), 0);
    List<Channel> channels = new ArrayList<>(eeg.header.channels());
    channels.set(31, Channel.eeg("EMG").withType(ChannelType.EMG));
    Header header = eeg.header.edit().channels(channels).build();
    StepHarness.Run run = clean(eeg, header);

    assertThat(run.warnings()).anyMatch(warning -> warning.contains("no EOG lead"));
    assertThat(run.rows()[31]).isEqualTo(eeg.rows[31]);
    assertThat(run.header().badChannels()).contains(new BadChannel("Cz", "flat", true));
    assertThat(metric(run, "channels-interpolated")).isEqualTo(run.header().badChannels().size());
    assertThat(metric(run, "variance-removed.zapline")).isBetween(0.1, 0.9);
    assertThat(StepHarness.run(RECIPE, header, eeg.rows, 333, false).rows())
        .isDeepEqualTo(run.rows());
  }

  @Test
  void fourChannelsAreCleanedAsFarAsFourAllow() {
    SimulatedEeg eeg = dirty(List.of("AF7", "AF8", "TP9", "TP10"), 250, 40);
    StepHarness.Run run = sound(eeg, eeg.header, 2, 3);
    assertThat(run.header().badChannels()).isEmpty();
    assertThat(run.warnings())
        .anyMatch(warning -> warning.contains("PREP's tests need 8 channels"));
  }

  @Test
  void at128HzTheLowpassIsLeftOut() {
    SimulatedEeg eeg = dirty(SimulatedEeg.CAP, 128, 60);
    assertThat(clean(eeg, eeg.header).warnings())
        .anyMatch(w -> w.contains("low-pass at 80 Hz is left out"));
  }

  @Test
  void withoutPositionsABadChannelStaysMarked() {
    SimulatedEeg eeg = dirty(SimulatedEeg.CAP, 250, 40);
    Arrays.fill(eeg.row("Cz"), 0);
    List<Channel> unplaced =
        IntStream.rangeClosed(1, 32).mapToObj(i -> Channel.eeg("E" + i)).toList();
    StepHarness.Run run = sound(eeg, eeg.header.edit().channels(unplaced).build(), 14, 25);

    assertThat(run.header().badChannels()).contains(new BadChannel("E16", "flat", false));
    assertThat(run.warnings())
        .anyMatch(warning -> warning.contains("RANSAC test is left out"))
        .anyMatch(warning -> warning.contains("not interpolated"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void anAverageReferenceIsTakenAgainWhetherDeclaredOrNot(boolean declared) {
    SimulatedEeg eeg = dirty(SimulatedEeg.CAP, 250, 40);
    double[][] centring = Matrices.identity(32);
    Arrays.stream(centring).forEach(row -> Arrays.setAll(row, i -> row[i] - 1.0 / 32));
    Mixing.apply(centring, eeg.rows, eeg.rows);
    Header header =
        declared
            ? eeg.header.edit().reference(ReferenceState.AVERAGE).rankLoss(1).build()
            : eeg.header;
    Header out = clean(eeg, header).header();
    assertThat(out.ica().weights()).hasNumberOfRows(31 - out.badChannels().size());
  }

  /** It has 13 plain blinks in four minutes, and alpha between them. */
  @Test
  void theBlinkOfTheEeglabTutorialIsProposed(@TempDir Path out) throws IOException {
    String file = SharedData.path("recordings/eeglab/eeglab_data.set").toString();
    Call.of(
        "run",
        file,
        "--recipe=resting-state",
        "--set=ica.enabled=false",
        "--direct",
        "--out=" + out);

    assertThat(Files.readString(out.resolve("eeglab_data/audit.jsonl")))
        .contains("Vectors of the blink subspace removed: 1\"");
  }

  @Test
  void twentySecondsAreEnough() {
    SimulatedEeg eeg = dirty(SimulatedEeg.CAP, 250, 20);
    clean(eeg, eeg.header);
  }

  @Test
  void aJumpAtAGapLeavesNoTrace() {
    SimulatedEeg eeg = dirty(SimulatedEeg.CAP, 250, 40);
    List<Gap> gaps = List.of(new Gap(5000, 30), new Gap(5003, 1));
    for (int row = 0; row < 32; row++) {
      for (int t = 5000; t < 10_000; t++) {
        eeg.rows[row][t] += 1000 * (row % 5);
      }
    }
    StepHarness.Run run = clean(eeg, eeg.header.edit().gaps(gaps).build());
    assertThat(run.gaps()).isEqualTo(gaps);
    for (float[] row : run.rows()) {
      assertThat(IntStream.range(4900, 5100).mapToDouble(t -> Math.abs(row[t])).max().orElseThrow())
          .isLessThan(150);
    }
  }

  @Test
  void aRecordingWithEveryChannelBadIsSkippedWithTheReason() {
    Header header = new SimulatedEeg(SimulatedEeg.CAP, 250, 30).header;
    Outcome flat = run(header, new float[32][7500]).outcome();
    assertThat(flat.state()).isEqualTo(Outcome.State.SKIPPED);
    assertThat(flat.reason()).contains("flat throughout");

    Outcome unrelated = run(header, StepHarness.noise(32, 7500, 1)).outcome();
    assertThat(unrelated.state()).isEqualTo(Outcome.State.SKIPPED);
    assertThat(unrelated.reason()).contains("EEG channels are bad", "keep");
  }
}
