package org.eegflow.dsp;

import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Position;
import org.eegflow.dsp.signal.StandardPositions;

/** Seeded EEG for tests: red-noise sources with smooth maps, to which artifacts can be added. */
public final class SimulatedEeg {
  public static final List<String> CAP =
      List.of(
          ("Fp1 Fp2 AF3 AF4 F7 F3 Fz F4 F8 FC5 FC1 FC2 FC6 T7 C3 Cz C4 T8 CP5 CP1 CP2 CP6 P7 P3 Pz"
                  + " P4 P8 PO3 PO4 O1 Oz O2")
              .split(" "));

  private static final int SOURCES = 60;

  public final float[][] rows;
  public final Header header;

  /** The same without what is added later. */
  public final float[][] brain;

  private final Random random = new Random(7);

  public SimulatedEeg(List<String> labels, double rateHz, double seconds) {
    List<Channel> channels =
        labels.stream()
            .map(l -> Channel.eeg(l).withPosition(StandardPositions.of(l).orElseThrow()))
            .toList();
    int samples = (int) (rateHz * seconds);
    header = Header.of(rateHz, samples, channels).build();
    rows = new float[labels.size()][samples];
    for (int source = 0; source < SOURCES; source++) {
      Position centre =
          Position.towards(random.nextGaussian(), random.nextGaussian(), random.nextDouble());
      double[] course = new double[samples];
      for (int t = 1; t < samples; t++) {
        course[t] = (1 - 25 / rateHz) * course[t - 1] + 2 * random.nextGaussian();
      }
      add(centre, 3, t -> course[t]);
    }
    for (int row = 0; row < rows.length; row++) {
      addNoise(row, 0, samples, 0.4);
    }
    brain = Stream.of(rows).map(float[]::clone).toArray(float[][]::new);
  }

  public float[] row(String label) {
    return rows[header.labels().indexOf(label)];
  }

  public void addNoise(int row, int from, int to, double microvolts) {
    for (int t = from; t < to; t++) {
      rows[row][t] += (float) (microvolts * random.nextGaussian());
    }
  }

  /** Hum of about 20 uV, with its own size and phase on each channel. */
  public SimulatedEeg withMains(double hz) {
    for (float[] row : rows) {
      double size = 10 + 20 * random.nextDouble();
      double phase = random.nextGaussian();
      for (int t = 0; t < row.length; t++) {
        row[t] += (float) (size * Math.sin(2 * Math.PI * hz * t / header.rateHz() + phase));
      }
    }
    return this;
  }

  public SimulatedEeg withBlinks() {
    add(Position.towards(0, 1, -0.3), 3, t -> 250 * blinkAt(t));
    return this;
  }

  /** From 0 to 1: a blink that peaks at 2 s, 6 s, 10 s and so on. */
  public double blinkAt(int sample) {
    return Math.exp(-0.5 * Math.pow((sample / header.rateHz() % 4 - 2) / 0.07, 2));
  }

  /** The RMS of the difference between two rows. */
  public static double distance(float[] a, float[] b) {
    return Math.sqrt(
        IntStream.range(0, a.length)
            .mapToDouble(t -> Math.pow(a[t] - b[t], 2))
            .average()
            .orElseThrow());
  }

  /** The mean height of a row at the blinks' peaks, over its level half a second before. */
  public double blinkHeight(float[] row) {
    int second = (int) header.rateHz();
    return IntStream.iterate(2 * second, t -> t < row.length, t -> t + 4 * second)
        .mapToDouble(t -> row[t] - row[t - second / 2])
        .average()
        .orElseThrow();
  }

  private void add(Position centre, double sharpness, IntToDoubleFunction course) {
    for (int row = 0; row < rows.length; row++) {
      Position site = header.channels().get(row).position();
      double cosine = site.x() * centre.x() + site.y() * centre.y() + site.z() * centre.z();
      double gain = Math.exp(sharpness * (cosine - 1));
      for (int t = 0; t < rows[row].length; t++) {
        rows[row][t] += (float) (gain * course.applyAsDouble(t));
      }
    }
  }
}
