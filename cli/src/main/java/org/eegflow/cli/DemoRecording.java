package org.eegflow.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.eegflow.dsp.filter.Butterworth;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.Event;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Position;
import org.eegflow.dsp.signal.StandardPositions;
import org.eegflow.formats.write.ExportFormat;
import org.eegflow.formats.write.SignalWriter;

/** A made-up half hour of EEG in which a person rests, closes their eyes and falls asleep. */
final class DemoRecording {
  static final String DESCRIPTION = "30 minutes of synthetic EEG, from waking to deep sleep";

  private static final int RATE_HZ = 200;
  private static final int SAMPLES = 30 * 60 * RATE_HZ;
  private static final List<String> LABELS =
      List.of("Fp1 Fp2 F3 F4 C3 C4 P3 P4 O1 O2 F7 F8 T3 T4 T5 T6 Fz Cz Pz".split(" ", -1));
  private static final List<Event> EVENTS =
      List.of(
          new Event(0, 0, "eyes open"),
          new Event(180, 0, "eyes closed"),
          new Event(420, 0, "eyes open"),
          new Event(540, 0, "eyes closed"),
          new Event(840, 0, "light sleep"),
          new Event(1380, 0, "deep sleep"));

  private final Random random = new Random(1);
  private final float[][] rows = new float[LABELS.size()][SAMPLES];

  private DemoRecording() {}

  /** Writes demo.edf into a folder. */
  static Path write(Path folder) throws IOException {
    Header header =
        Header.of(RATE_HZ, SAMPLES, LABELS.stream().map(Channel::eeg).toList())
            .events(EVENTS)
            .build();
    try (SignalWriter writer = ExportFormat.EDF.open(folder, "demo", header)) {
      writer.write(new DemoRecording().generate(), SAMPLES);
      writer.finish();
    }
    return folder.resolve("demo.edf");
  }

  private float[][] generate() {
    for (String site : LABELS) {
      add(site, 0.5, background());
    }
    for (String site : List.of("O1", "O2")) {
      add(site, 0.7, rhythm(10, 1.2, t -> 4 + 22 * (during(t, 180, 420) + during(t, 540, 800))));
    }
    add("Fz", 1.0, rhythm(24, 8, t -> 4 * during(t, -60, 700)));
    add("Pz", 1.0, rhythm(5.5, 2, t -> 14 * during(t, 760, 1150)));
    for (String site : List.of("C3", "C4", "Pz")) {
      add(site, 0.8, rhythm(13.5, 0.8, t -> 30 * during(t, 900, 1450) * pulse(t, 9, 0.6)));
      add(site, 1.0, rhythm(1.2, 1.5, t -> 45 * during(t, 1380, 1900)));
    }
    add(
        "Fpz",
        0.5,
        wave(t -> 140 * (during(t, -60, 180) + during(t, 420, 540)) * pulse(t, 5, 0.09)));
    add("T3", 2.0, wave(t -> 12 * Math.sin(2 * Math.PI * 60 * t)));
    return rows;
  }

  /** Adds a source under a site; it fades over a distance measured in head radii. */
  private void add(String site, double reach, double[] source) {
    Position centre = StandardPositions.of(site).orElseThrow();
    for (int row = 0; row < rows.length; row++) {
      Position at = StandardPositions.of(LABELS.get(row)).orElseThrow();
      double cosine = centre.x() * at.x() + centre.y() * at.y() + centre.z() * at.z();
      double weight = Math.exp(2 * (cosine - 1) / (reach * reach));
      for (int i = 0; i < SAMPLES; i++) {
        rows[row][i] += (float) (weight * source[i]);
      }
    }
  }

  /** Noise that falls with frequency. */
  private double[] background() {
    double[] x = new double[SAMPLES];
    double slow = 0;
    double fast = 0;
    for (int i = 0; i < SAMPLES; i++) {
      slow = 0.98 * slow + 3 * white();
      fast = 0.7 * fast + 4 * white();
      x[i] = slow + fast;
    }
    return x;
  }

  /** Noise through a resonator, with a deviation in microvolts that depends on the time. */
  private double[] rhythm(double hz, double widthHz, DoubleUnaryOperator deviation) {
    double[] x = new double[SAMPLES];
    Arrays.setAll(x, i -> white());
    Butterworth.bandpass(1, hz - widthHz / 2, hz + widthHz / 2, RATE_HZ).filtfilt(x);
    double scale = 1 / Math.sqrt(Arrays.stream(x).map(v -> v * v).average().orElseThrow());
    return wave(t -> x[(int) Math.round(t * RATE_HZ)] * scale * deviation.applyAsDouble(t));
  }

  private double white() {
    return random.nextFloat() - 0.5;
  }

  private static double[] wave(DoubleUnaryOperator atSeconds) {
    double[] x = new double[SAMPLES];
    Arrays.setAll(x, i -> atSeconds.applyAsDouble((double) i / RATE_HZ));
    return x;
  }

  /** 1 between two times and 0 outside, with ramps of 20 s. */
  private static double during(double t, double from, double to) {
    return Math.max(0, Math.min(1, Math.min(t - from, to - t) / 20 + 0.5));
  }

  /** A bell once in each period, at a place that varies. */
  private static double pulse(double t, double period, double width) {
    double count = Math.floor(t / period);
    double peak = period * (count + 0.3 + 0.4 * (count * 0.618 % 1));
    return Math.exp(-(t - peak) * (t - peak) / (2 * width * width));
  }
}
