package org.eegflow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eegflow.dsp.SimulatedEeg;
import org.eegflow.dsp.internal.linalg.Mixing;
import org.eegflow.dsp.signal.BadChannel;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.ChannelType;
import org.eegflow.dsp.signal.Gap;
import org.eegflow.dsp.signal.Header;
import org.eegflow.pipeline.StepHarness;
import org.eegflow.pipeline.message.Outcome;
import org.eegflow.pipeline.recipe.Recipe;
import org.eegflow.pipeline.recipe.Recipes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Hard cases through the clean recipe: each gets a sound result, or a clear refusal. */
class CleanRecipeTest {
  private static final Recipe RECIPE = Recipes.load("clean", List.of());

  private static SimulatedEeg dirty(double rateHz, double seconds) {
    return new SimulatedEeg(SimulatedEeg.CAP, rateHz, seconds).withMains(50).withBlinks();
  }

  private static StepHarness.Run run(Header header, float[][] rows) {
    return StepHarness.run(RECIPE, header, rows, 1000, false);
  }

  /** The error in the difference of two channels, which no reference changes, over its size. */
  private static double error(SimulatedEeg eeg, StepHarness.Run run, int a, int b) {
    assertThat(run.outcome().state()).as(run.outcome().reason()).isEqualTo(Outcome.State.DONE);
    double error = 0;
    double size = 0;
    for (int t = 0; t < eeg.brain[a].length; t++) {
      double brain = eeg.brain[a][t] - eeg.brain[b][t];
      error += Math.pow(run.rows()[a][t] - run.rows()[b][t] - brain, 2);
      size += brain * brain;
    }
    return error / size;
  }

  /** Fp1 against Pz has blinks of five times the brain's power; the two filters alone cost 0.1. */
  private static StepHarness.Run cleaned(SimulatedEeg eeg, Header header) {
    StepHarness.Run run = run(header, eeg.rows);
    assertThat(error(eeg, run, 0, 24)).isLessThan(0.3);
    return run;
  }

  @Test
  void cleansRepeatablyAndCarriesOtherChannelsThrough() {
    SimulatedEeg eeg = dirty(250, 40);
    Arrays.fill(eeg.row("Cz"), 0);
    List<Channel> channels = new ArrayList<>(eeg.header.channels());
    channels.set(31, Channel.eeg("EMG").withType(ChannelType.EMG));
    Header header = eeg.header.edit().channels(channels).build();
    StepHarness.Run run = cleaned(eeg, header);

    assertThat(run.warnings()).isEmpty();
    assertThat(run.rows()[31]).isEqualTo(eeg.rows[31]);
    assertThat(run.header().badChannels()).containsExactly(new BadChannel("Cz", "flat", true));
    assertThat(StepHarness.run(RECIPE, header, eeg.rows, 333, false).rows())
        .isDeepEqualTo(run.rows());
  }

  @ParameterizedTest
  @CsvSource({"128, 60", "250, 20", "1000, 20"})
  void otherRatesAndShortRecordingsAreCleaned(double rateHz, double seconds) {
    SimulatedEeg eeg = dirty(rateHz, seconds);
    assertThat(cleaned(eeg, eeg.header).header().badChannels()).isEmpty();
  }

  @Test
  void fourChannelsLoseTheirHumAndAreToldWhatStays() {
    SimulatedEeg eeg =
        new SimulatedEeg(List.of("AF7", "AF8", "TP9", "TP10"), 250, 40).withMains(60);
    StepHarness.Run run = run(eeg.header, eeg.rows);

    assertThat(error(eeg, run, 0, 3)).isLessThan(0.2);
    assertThat(run.header().badChannels()).isEmpty();
    assertThat(run.warnings()).anyMatch(warning -> warning.contains("needs 8 good channels"));
  }

  @Test
  void withoutPositionsABadChannelStaysMarked() {
    SimulatedEeg eeg = dirty(250, 40);
    Arrays.fill(eeg.row("Cz"), 0);
    List<Channel> unplaced =
        IntStream.rangeClosed(1, 32).mapToObj(i -> Channel.eeg("E" + i)).toList();
    StepHarness.Run run = run(eeg.header.edit().channels(unplaced).build(), eeg.rows);

    assertThat(error(eeg, run, 22, 26)).isLessThan(0.2);
    assertThat(run.header().badChannels()).containsExactly(new BadChannel("E16", "flat", false));
    assertThat(run.warnings()).anyMatch(warning -> warning.contains("with positions"));
  }

  @Test
  void anAverageReferenceDoesNotHideANoisyChannel() {
    SimulatedEeg eeg = dirty(250, 40);
    eeg.addNoise(10, 0, 10_000, 150);
    float[][] mean =
        Mixing.apply(
            new double[][] {DoubleStream.generate(() -> 1.0 / 32).limit(32).toArray()}, eeg.rows);
    Mixing.subtract(
        Stream.generate(() -> new double[] {1}).limit(32).toArray(double[][]::new), mean, eeg.rows);

    assertThat(cleaned(eeg, eeg.header).header().badChannels())
        .extracting(BadChannel::label)
        .containsExactly("FC1");
  }

  @Test
  void aJumpAtAGapChangesNothing() {
    SimulatedEeg eeg = dirty(250, 40);
    Header header = eeg.header.edit().gaps(List.of(new Gap(5000, 30), new Gap(5003, 1))).build();
    float[][] level = cleaned(eeg, header).rows();
    for (int row = 0; row < 32; row++) {
      for (int t = 5003; t < 10_000; t++) {
        eeg.rows[row][t] += 1000 * (row % 5);
      }
    }
    float[][] jumped = run(header, eeg.rows).rows();

    for (int row = 0; row < 32; row++) {
      // Samples near 4000 uV are rounded to 0.0002 uV.
      assertThat(SimulatedEeg.distance(jumped[row], level[row])).isLessThan(0.01);
    }
  }

  @Test
  void aRecordingWithEveryChannelBadIsSkippedWithTheReason() {
    Outcome outcome = run(dirty(250, 30).header, StepHarness.noise(32, 7500, 1)).outcome();
    assertThat(outcome.state()).isEqualTo(Outcome.State.SKIPPED);
    assertThat(outcome.reason()).contains("32 of the 32 EEG channels are bad", "bad-channels.keep");
  }
}
