package org.eegflow.cleaning;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.eegflow.dsp.SimulatedEeg.distance;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.eegflow.dsp.SimulatedEeg;
import org.eegflow.dsp.signal.BadChannel;
import org.eegflow.dsp.signal.BadSegment;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.Position;
import org.eegflow.dsp.signal.StandardPositions;
import org.eegflow.pipeline.StepHarness;
import org.eegflow.pipeline.message.AuditEvent;
import org.eegflow.pipeline.message.Outcome;
import org.eegflow.pipeline.message.Result;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The steps of the clean recipe, each on known brain signal with a known artifact added. */
class RepairStepTest {
  private static final int RATE = 250;

  private final SimulatedEeg eeg = new SimulatedEeg(SimulatedEeg.CAP, RATE, 60);
  private final Random random = new Random(3);

  private StepHarness.Run run(String steps) {
    StepHarness.Run run = StepHarness.run(steps, eeg.header, eeg.rows);
    assertThat(run.outcome().state()).as(run.outcome().reason()).isEqualTo(Outcome.State.DONE);
    return run;
  }

  private void add(ToDoubleFunction<Channel> map, DoubleUnaryOperator course) {
    double[] weights = eeg.header.channels().stream().mapToDouble(map).toArray();
    for (int t = 0; t < eeg.rows[0].length; t++) {
      double value = course.applyAsDouble(t / (double) RATE);
      for (int c = 0; c < weights.length; c++) {
        eeg.rows[c][t] += (float) (weights[c] * value);
      }
    }
  }

  private static ToDoubleFunction<Channel> around(String label, double sharpness) {
    Position a = StandardPositions.of(label).orElseThrow();
    return channel -> {
      Position b = requireNonNull(channel.position());
      return Math.exp(sharpness * (a.x() * b.x() + a.y() * b.y() + a.z() * b.z() - 1));
    };
  }

  private static double bump(double seconds, double width) {
    return Math.exp(-0.5 * Math.pow(seconds / width, 2));
  }

  /** The RMS error of a result over that of the input: 0 is perfect, and 1 no better. */
  private double left(StepHarness.Run run) {
    return Math.sqrt(squaredError(run.rows()) / squaredError(eeg.rows));
  }

  private double squaredError(float[][] rows) {
    return IntStream.range(0, rows.length)
        .mapToDouble(c -> Math.pow(distance(rows[c], eeg.brain[c]), 2))
        .sum();
  }

  private static Map<String, String> details(StepHarness.Run run, String action) {
    return run.all(AuditEvent.class).stream()
        .filter(e -> e.action().equals(action))
        .findFirst()
        .orElseThrow()
        .details();
  }

  /** Noise whose density rises with frequency. */
  private DoubleUnaryOperator hiss(DoubleUnaryOperator microvolts) {
    double[] last = {0};
    return t -> {
      double before = last[0];
      last[0] = random.nextGaussian();
      return microvolts.applyAsDouble(t) * (last[0] - 0.9 * before);
    };
  }

  @ParameterizedTest
  @ValueSource(ints = {50, 60})
  void mainsFollowsAWanderingHumAndItsHarmonic(int hz) {
    DoubleUnaryOperator phase = t -> 2 * Math.PI * (hz + 0.05) * t + 2 * Math.sin(0.2 * t);
    add(around("C3", 1), t -> (30 + 0.1 * t) * Math.sin(phase.applyAsDouble(t)));
    add(around("O2", 1), t -> 8 * Math.cos(2 * phase.applyAsDouble(t)));
    StepHarness.Run run = run("mains");

    assertThat(details(run, "mains-removed")).containsEntry("mainsHz", "" + hz);
    assertThat(left(run)).isLessThan(0.05);
  }

  @Test
  void badChannelsFindsTheDeadTheNoisyAndTheUnconnected() {
    Arrays.fill(eeg.row("Cz"), 0);
    eeg.addNoise(4, 0, 60 * RATE, 100);
    Arrays.fill(eeg.row("O2"), 0);
    eeg.addNoise(31, 0, 60 * RATE, 15);

    assertThat(run("bad-channels").header().badChannels())
        .extracting(BadChannel::label)
        .containsExactly("F7", "Cz", "O2");
    assertThat(run("bad-channels: {keep: [F7], bad: [Pz]}").header().badChannels())
        .extracting(BadChannel::label)
        .containsExactlyInAnyOrder("Pz", "Cz", "O2");
  }

  @Test
  void aPopIsRepairedInItsOwnChannelAndTime() {
    add(around("C4", 1000), t -> t < 20 ? 0 : 300 * Math.exp((20 - t) / 0.3));
    StepHarness.Run run = run("pops");

    assertThat(left(run)).isLessThan(0.05);
    assertThat(details(run, "faults-repaired")).containsEntry("channels", "C4");
    assertThat(run.header().badChannels()).isEmpty();
    assertThat(run.rows()[15]).isEqualTo(eeg.rows[15]);
    assertThat(run.rows()[16]).startsWith(Arrays.copyOf(eeg.rows[16], 18 * RATE));
  }

  @Test
  void aLooseChannelIsListedAsBadButKeptWhileItIsSound() {
    double[] level = {0};
    add(
        around("P3", 1000),
        t -> {
          level[0] = t < 40 ? 0 : 0.98 * level[0] + 20 * random.nextGaussian();
          return level[0];
        });
    StepHarness.Run run = run("pops, interpolate");

    assertThat(left(run)).isLessThan(0.05);
    assertThat(run.header().badChannels())
        .singleElement()
        .matches(bad -> bad.label().equals("P3") && bad.interpolated());
    assertThat(run.rows()[23]).startsWith(Arrays.copyOf(eeg.rows[23], 38 * RATE));
  }

  @Test
  void aMuscleBurstGoesAndTheRestIsUntouched() {
    for (String site : List.of("T7", "T8", "F7")) {
      add(around(site, 12), hiss(t -> t > 30 && t < 32 ? 60 : 0));
    }
    StepHarness.Run run = run("muscle: {tension: false}");

    assertThat(left(run)).isLessThan(0.1);
    assertThat(run.rows()[13]).startsWith(Arrays.copyOf(eeg.rows[13], 29 * RATE));
  }

  @Test
  void steadyTensionGoesOnlyIfAsked() {
    add(around("T7", 12), hiss(t -> 30));
    assertThat(left(run("muscle"))).isLessThan(0.3);
    assertThat(left(run("muscle: {tension: false}"))).isGreaterThan(0.95);
  }

  @Test
  void blinksAndGlancesGoAndTheirTimesArePublished() {
    eeg.withBlinks();
    ToDoubleFunction<Channel> sideways =
        c -> around("AF8", 4).applyAsDouble(c) - around("AF7", 4).applyAsDouble(c);
    add(sideways, t -> t % 8 > 3.5 && t % 8 < 4.5 ? 100 : 0);
    StepHarness.Run run = run("eyes");

    assertThat(details(run, "eyes-removed")).containsEntry("found", "blinks,sideways glances");
    assertThat(left(run)).isLessThan(0.15);
    assertThat(run.all(Result.Attachment.class))
        .singleElement()
        .matches(file -> file.path().equals("eyes/repairs.json"));
  }

  @Test
  void heartbeatsOfAnUnevenPulseAreCountedAndSubtracted() {
    add(
        c -> requireNonNull(c.position()).x(),
        t -> 40 * bump((t + 0.05 * Math.sin(t)) % 0.8 - 0.4, 0.012));
    StepHarness.Run run = run("heart");

    assertThat(details(run, "heartbeats-removed")).containsEntry("beats", "75");
    assertThat(left(run)).isLessThan(0.35);
  }

  @Test
  void periodicDischargesAreNotTakenForAPulse() {
    add(around("C3", 6), t -> 80 * bump(t % 0.8 - 0.4, 0.012));
    assertThat(run("heart").rows()).isDeepEqualTo(eeg.rows);
  }

  @Test
  void aRecordingWithoutArtifactsComesOutAsItWentIn() {
    StepHarness.Run run = run("mains, bad-channels, pops, muscle: {tension: false}, eyes, heart");
    assertThat(run.rows()).isDeepEqualTo(eeg.rows);
    assertThat(run.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"T7, 4, 4", "Fp1, 4, 4", "P4, 1000, 4", "Fz, 1.5, 0.332"})
  void spikesAndTheirSlowWavesSurviveAmongBlinks(String site, double sharpness, double period) {
    eeg.withBlinks();
    DoubleUnaryOperator wave = t -> bump(t - 0.1, 0.012) + 0.5 * bump(t - 0.24, 0.04);
    add(
        around(site, sharpness),
        t -> t > 20 && t < 20 + 9 * period ? -200 * wave.applyAsDouble((t - 20) % period) : 0);
    float[] cleaned =
        run("bad-channels, pops, muscle, eyes, heart").rows()[eeg.header.labels().indexOf(site)];

    float[] brain = eeg.brain[eeg.header.labels().indexOf(site)];
    // The first 4 peaks of a run come before the next blink.
    for (int spike = 0; spike < (period < 1 ? 4 : 9); spike++) {
      int peak = (int) Math.round(RATE * (20.1 + spike * period));
      assertThat(cleaned[peak] - brain[peak]).isBetween(-220f, -180f);
    }
  }

  @Test
  void aMovementIsMarkedAndLeftAsItIs() {
    add(around("Cz", 1), t -> t > 30 && t < 32 ? 400 * Math.sin(2 * Math.PI * 2 * t) : 0);
    StepHarness.Run run = run("loud-segments");

    assertThat(run.rows()).isDeepEqualTo(eeg.rows);
    assertThat(run.header().badSegments()).containsExactly(new BadSegment(29.5, 3, "loud"));
  }

  @Test
  void offsetsAreRefusedWithTheWayOut() {
    add(channel -> 1, t -> 500);
    assertThat(StepHarness.run("pops", eeg.header, eeg.rows).outcome().reason())
        .contains("put a highpass before it");
  }
}
