package org.eegflow.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.Stream;

/** Uses what commands without Kafka need, so that {@code eegflow-warm-up} saves those classes. */
final class WarmUp {
  private static final String LABELS = "Fp1,Fp2,C3,C4,O1,O2,A1,A2";

  private WarmUp() {}

  /** Writes into the working folder. */
  static void run() {
    Random random = new Random(1);
    StringBuilder samples = new StringBuilder(LABELS + "\n");
    for (int cell = 1; cell <= 8 * 256 * 30; cell++) {
      samples.append(random.nextInt(999) / 10.0).append(cell % 8 == 0 ? '\n' : ',');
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
            "inspect results/s-01_EEG.edf",
            "inspect study/s-01/EEG.csv --json")
        .forEach(command -> Main.execute(command.split(" ", -1)));
  }
}
