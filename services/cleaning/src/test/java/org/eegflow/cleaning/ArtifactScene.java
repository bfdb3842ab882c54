package org.eegflow.cleaning;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Position;
import org.eegflow.dsp.signal.StandardPositions;
import org.eegflow.pipeline.StepHarness;

/** A 19-channel recording of known brain sources, to which known artifacts can be added. */
final class ArtifactScene {
  static final List<String> LABELS =
      List.of("Fp1 Fp2 F7 F3 Fz F4 F8 T7 C3 Cz C4 T8 P7 P3 Pz P4 P8 O1 O2".split(" "));

  final float[][] brain;
  final float[][] rows;
  private final double rateHz;
  private final Random random = new Random(1);

  ArtifactScene(double rateHz, int seconds) {
    this.rateHz = rateHz;
    rows = new float[LABELS.size()][(int) (rateHz * seconds)];
    for (String label : LABELS) {
      double[] level = {0};
      double memory = Math.exp(-2 * Math.PI * 5 / rateHz);
      double phase = 6 * random.nextDouble();
      double swell = 0.5 + random.nextDouble();
      double alphaUv = label.startsWith("O") ? 15 : 0;
      add(
          around(label, 8),
          t -> {
            level[0] = memory * level[0] + Math.sqrt(1 - memory * memory) * random.nextGaussian();
            return Math.exp(0.5 * Math.sin(swell * t + phase))
                * (5 * level[0] + alphaUv * Math.sin(2 * Math.PI * (9 + swell) * t));
          });
    }
    brain = Stream.of(rows).map(float[]::clone).toArray(float[][]::new);
  }

  /** Makes all that was added so far a part of the brain's signal. */
  ArtifactScene asBrain() {
    Arrays.setAll(brain, c -> rows[c].clone());
    return this;
  }

  ArtifactScene blinks() {
    return add(ArtifactScene::blinkSize, t -> 200 * pulse(t, 3.7, 0.08));
  }

  /** Roughly a real blink's. */
  static double blinkSize(String label) {
    return Map.of(
            "Fp1", 1.0, "Fp2", 1.0, "F7", 0.35, "F8", 0.35, "F3", 0.36, "F4", 0.36, "Fz", 0.33,
            "Cz", 0.13, "C3", 0.12, "C4", 0.12)
        .getOrDefault(label, 0.04);
  }

  ArtifactScene muscle() {
    double[] last = {0};
    return add(
        around("T7", 14),
        t -> {
          double before = last[0];
          last[0] = random.nextGaussian();
          return 30 * Math.exp(0.7 * Math.sin(0.9 * t)) * (last[0] - before);
        });
  }

  ArtifactScene heart() {
    return add(label -> place(label).x(), t -> 120 * pulse(t + 0.05 * Math.sin(t), 0.9, 0.012));
  }

  ArtifactScene mains() {
    return add(
        label -> Math.sin(3 * LABELS.indexOf(label)), t -> 20 * Math.sin(2 * Math.PI * 50 * t));
  }

  ArtifactScene pops() {
    return add(label -> label.equals("C4") ? 1 : 0, t -> 500 * pulse(t, 23, 0.03));
  }

  /** Half a second of loud noise around F4, from 30 s on. */
  ArtifactScene burst() {
    return add(around("F4", 5), t -> t > 30 && t < 30.5 ? 500 * random.nextGaussian() : 0);
  }

  Header.Builder header() {
    return Header.of(
        rateHz,
        rows[0].length,
        LABELS.stream().map(label -> Channel.eeg(label).withPosition(place(label))).toList());
  }

  StepHarness.Run run(String steps) {
    return StepHarness.run(steps, header().build(), rows);
  }

  /** The power of the difference from the brain's signal, relative to that signal's. */
  double error(float[][] cleaned) {
    double error = 0;
    double power = 0;
    for (int c = 0; c < brain.length; c++) {
      for (int t = 0; t < brain[c].length; t++) {
        error += Math.pow(cleaned[c][t] - brain[c][t], 2);
        power += Math.pow(brain[c][t], 2);
      }
    }
    return error / power;
  }

  ArtifactScene add(ToDoubleFunction<String> map, DoubleUnaryOperator course) {
    double[] weights = LABELS.stream().mapToDouble(map).toArray();
    for (int t = 0; t < rows[0].length; t++) {
      double value = course.applyAsDouble(t / rateHz);
      for (int c = 0; c < rows.length; c++) {
        rows[c][t] += (float) (weights[c] * value);
      }
    }
    return this;
  }

  private static double pulse(double t, double period, double width) {
    return Math.exp(-0.5 * Math.pow((t % period - period / 2) / width, 2));
  }

  static ToDoubleFunction<String> around(String centre, double sharpness) {
    Position a = place(centre);
    return label -> {
      Position b = place(label);
      return Math.exp(sharpness / 2 * (a.x() * b.x() + a.y() * b.y() + a.z() * b.z() - 1));
    };
  }

  static Position place(String label) {
    return StandardPositions.of(label).orElseThrow();
  }
}
