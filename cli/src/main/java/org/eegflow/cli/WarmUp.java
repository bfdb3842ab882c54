package org.eegflow.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.Stream;

/** Uses what commands without Kafka need, so that {@code eegflow-warm-up} saves those classes. */
final class WarmUp {
  private static final String LABELS = "Fp1,Fp2,F3,F4,F7,F8,Fz,Cz,C3,C4,T3,T4,P3,P4,O1,O2,A1,A2";

  private WarmUp() {}

  /** Writes into the working folder. */
  static void run() {
    Random random = new Random(1);
    StringBuilder samples = new StringBuilder(LABELS + "\n");
    int channels = LABELS.split(",", -1).length;
    for (int t = 0; t < 256 * 70; t++) {
      // Channels that agree, so that cleaning keeps them and runs all of its steps.
      int shared = random.nextInt(400);
      for (int channel = 1; channel <= channels; channel++) {
        samples
            .append((shared * (channel % 2 + channel / 4) + random.nextInt(99)) / 100.0)
            .append(channel < channels ? ',' : '\n');
      }
    }
    try {
      Path subject = Files.createDirectories(Path.of("study", "s-01"));
      Files.writeString(subject.resolve("EEG.csv"), samples);
      Files.writeString(subject.resolve("IGT.csv"), "EEG sample,balance\n5000,2100\n6000,1900\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    Stream.of(
            "run study --recipe igt --set epochs.count=2 --set epochs.to=15s --set epochs.expect=2"
                + " --export edf,npy --direct --out results",
            "run results/s-01_EEG.edf --recipe spectrogram --set windows.lengths=[10s] --direct --out images",
            "run results/s-01_EEG.edf --recipe resting-state --direct --out resting",
            "run results/s-01_EEG.edf --recipe clean --direct --out clean",
            "inspect results/s-01_EEG.edf",
            "inspect study/s-01/EEG.csv --json")
        .forEach(command -> Main.execute(command.split(" ", -1)));
  }
}
