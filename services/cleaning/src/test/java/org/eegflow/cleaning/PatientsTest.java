package org.eegflow.cleaning;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.eegflow.dsp.signal.BadChannel;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.ChannelType;
import org.eegflow.dsp.signal.Gap;
import org.eegflow.dsp.signal.Header;
import org.eegflow.pipeline.StepHarness;
import org.eegflow.pipeline.message.Result;
import org.junit.jupiter.api.Test;

/** Patterns of the brain that resemble an artifact stay, or their removal is a warning. */
class PatientsTest {
  private static final int RATE = 200;
  private static final Map<String, Double> FRONTAL =
      Map.of(
          "Fp1", 1.0, "Fp2", 1.0, "F7", 0.7, "F8", 0.7, "F3", 0.75, "F4", 0.75, "Fz", 0.85, "C3",
          0.3, "C4", 0.3, "Cz", 0.3);

  private final ArtifactScene scene = new ArtifactScene(RATE, 60);

  private static double bump(double t, double period, double centre, double width) {
    return Math.exp(-0.5 * Math.pow((t % period - centre) / width, 2));
  }

  private static float[] lead(DoubleUnaryOperator course) {
    Random random = new Random(5);
    float[] lead = new float[60 * RATE];
    for (int t = 0; t < lead.length; t++) {
      lead[t] =
          (float) (3000 + 5 * random.nextGaussian() + course.applyAsDouble(t / (double) RATE));
    }
    return lead;
  }

  private StepHarness.Run runWith(String steps, ChannelType type, float[] lead) {
    Header header = scene.header().build();
    List<Channel> channels = new ArrayList<>(header.channels());
    channels.add(Channel.eeg("Lead").withType(type));
    float[][] rows = Arrays.copyOf(scene.rows, channels.size());
    rows[rows.length - 1] = lead;
    StepHarness.Run run = StepHarness.run(steps, header.edit().channels(channels).build(), rows);
    assertThat(run.rows()[rows.length - 1]).isEqualTo(lead);
    return run;
  }

  /** Frontal delta at 2 Hz for half of the time. */
  private ArtifactScene delta() {
    return scene.add(
        label -> FRONTAL.getOrDefault(label, 0.0),
        t -> t % 20 < 10 ? 150 * Math.sin(4 * Math.PI * t) : 0);
  }

  @Test
  void aSpikeAndWaveWithTheFieldAndPaceOfAHeartStays() {
    scene.add(
        label -> ArtifactScene.place(label).x(),
        t -> 120 * bump(t, 0.9, 0.3, 0.012) - 90 * bump(t, 0.9, 0.45, 0.05));
    assertThat(scene.run("heart").rows()).isDeepEqualTo(scene.rows);
  }

  @Test
  void aSharpWaveIsTooWideForAQrsComplex() {
    scene.add(label -> ArtifactScene.place(label).x(), t -> 120 * bump(t, 0.9, 0.3, 0.03));
    assertThat(scene.run("heart").rows()).isDeepEqualTo(scene.rows);
  }

  @Test
  void aLeadTimesAnIrregularHeartAmongSteadyDischarges() {
    double[] beats = new Random(2).doubles(90, 0.45, 1.1).toArray();
    Arrays.parallelPrefix(beats, Double::sum);
    DoubleUnaryOperator heart =
        t ->
            Arrays.stream(beats)
                .filter(at -> Math.abs(t - at) < 0.1)
                .map(at -> bump(t, 100, at, 0.012))
                .sum();
    scene
        .add(label -> ArtifactScene.place(label).y(), t -> 40 * bump(t, 0.8, 0.4, 0.012))
        .asBrain();
    scene.add(label -> ArtifactScene.place(label).x(), t -> 100 * heart.applyAsDouble(t));
    StepHarness.Run run =
        runWith("heart", ChannelType.ECG, lead(t -> -800 * heart.applyAsDouble(t)));

    assertThat(scene.error(run.rows())).isLessThan(0.05 * scene.error(scene.rows));
    assertThat(run.warnings()).isEmpty();
  }

  @Test
  void aLooseLeadThatShowsTheDischargesTimesNothing() {
    DoubleUnaryOperator discharges = t -> 200 * bump(t, 0.9, 0.3, 0.02);
    scene.add(ArtifactScene.around("Cz", 8), discharges);
    StepHarness.Run run =
        runWith("heart", ChannelType.ECG, lead(t -> -discharges.applyAsDouble(t)));
    assertThat(Arrays.copyOf(run.rows(), scene.rows.length)).isDeepEqualTo(scene.rows);
  }

  @Test
  void aDischargeWithABlinksFieldGivesItselfAwayByItsSpike() {
    scene.blinks().add(ArtifactScene.around("Cz", 4), t -> -150 * bump(t, 3.7, 1.7, 0.04));
    assertThat(scene.run("eyes").rows()).isDeepEqualTo(scene.rows);
  }

  @Test
  void deltaOnOneSideOfTheForeheadIsNoGlance() {
    scene.add(ArtifactScene.around("F7", 8), t -> t % 15 < 3 ? 150 * Math.sin(4 * Math.PI * t) : 0);
    assertThat(scene.run("eyes").rows()).isDeepEqualTo(scene.rows);
  }

  @Test
  void blinksGoFromAmongFrontalDeltaWhichStays() {
    assertThat(delta().run("eyes").rows()).isDeepEqualTo(scene.rows);
    scene.asBrain().blinks();
    assertThat(scene.error(scene.run("eyes").rows())).isLessThan(0.05 * scene.error(scene.rows));
  }

  @Test
  void anEogLeadSharpensTheReading() {
    // The brain's signal at the forehead is what the cap alone cannot tell from a blink.
    Random random = new Random(4);
    scene.add(ArtifactScene::blinkSize, t -> 40 * random.nextGaussian()).asBrain().blinks();
    double alone = scene.error(scene.run("eyes").rows());
    float[] below = lead(t -> -200 * bump(t, 3.7, 1.85, 0.08));
    assertThat(scene.error(runWith("eyes", ChannelType.EOG, below).rows())).isLessThan(0.7 * alone);
  }

  @Test
  void twoElectrodesWithTheSameNoiseAreBothBadAndALoudFocusIsNot() {
    Random random = new Random(6);
    scene.add(
        label -> label.equals("T7") ? 1 : label.equals("P7") ? 2 : 0,
        t -> 600 * random.nextGaussian());
    scene.add(ArtifactScene.around("F8", 8), t -> 100 * Math.sin(10 * Math.PI * t));
    StepHarness.Run run = scene.run("bad-channels, quality");

    assertThat(run.header().badChannels())
        .extracting(BadChannel::label)
        .containsExactly("T7", "P7");
    assertThat(run.warnings()).anyMatch(text -> text.contains("far louder") && text.contains("F8"));
  }

  @Test
  void channelsThatShareOnlyTheirReferenceAreSound() {
    Header header = scene.header().build();
    float[][] rows = new float[header.channels().size()][];
    Random random = new Random(7);
    double[] reference =
        DoubleStream.generate(() -> 20 * random.nextGaussian()).limit(60 * RATE).toArray();
    for (int c = 0; c < rows.length; c++) {
      rows[c] = new float[60 * RATE];
      for (int t = 0; t < rows[c].length; t++) {
        rows[c][t] = (float) ((10 + c) * random.nextGaussian() + reference[t]);
      }
    }
    assertThat(StepHarness.run("bad-channels", header, rows).header().badChannels()).isEmpty();
  }

  @Test
  void aRemovalThatIsNoArtifactNamesItsTimesAndTheWayBack() {
    scene.add(
        ArtifactScene.around("C4", 6), t -> t > 41 && t < 43 ? 400 * Math.sin(6 * Math.PI * t) : 0);
    assertThat(scene.run("muscle, asr").warnings())
        .anyMatch(text -> text.contains("(40-44 s)") && text.endsWith("--set asr.enabled=false"));
  }

  @Test
  void aRepeatedStepKeepsItsOwnRepairsAndRemovesBlinksWithoutADoubt() {
    StepHarness.Run run = scene.blinks().run("eyes, eyes");
    assertThat(run.all(Result.Attachment.class))
        .extracting(Result.Attachment::path)
        .contains("eyes/repairs.json", "eyes-2/repairs.json");
    assertThat(run.warnings()).isEmpty();
  }

  @Test
  void epochsTooShortForABlinkAreNotCalledFreeOfBlinks() {
    List<Gap> cuts = IntStream.range(1, 120).mapToObj(i -> new Gap(i * (RATE / 2L), 0)).toList();
    assertThat(
            StepHarness.run("eyes", scene.header().gaps(cuts).build(), scene.blinks().rows)
                .warnings())
        .singleElement()
        .asString()
        .contains("stretches of 1 s");
  }

  @Test
  void runsOfBlinksGoButAreAsFrequentAsDischarges() {
    scene.add(
        ArtifactScene::blinkSize,
        t -> (200 + 60 * Math.sin(t)) * bump(t % 10 < 7.2 ? t % 10 : 0, 0.9, 0.45, 0.07));
    StepHarness.Run run = scene.run("eyes");

    assertThat(scene.error(run.rows())).isLessThan(0.05 * scene.error(scene.rows));
    assertThat(run.warnings()).anyMatch(text -> text.contains("blinks a minute"));
  }
}
