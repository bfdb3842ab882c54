package org.eegflow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** No step replaces the files of an earlier one of its kind. */
class RepeatedStepsTest {
  @TempDir Path root;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "psd: {channel: Cz} | psd: {channel: Pz} | psd.csv | psd-2.csv",
        "reference: {save: true} | reference: {to: Cz, save: true} | reference.npy | reference-2.npy",
        "ica: {reject: []} | ica: {fit: false, reject: [1]} | ica/components.json | ica-2/components.json",
        "eog: {reject: []} | eog: {reject: [1]} | eog/components.json | eog-2/components.json"
      })
  void theSecondStepsFilesAreNumbered(String first, String second, String file, String numbered)
      throws IOException {
    assertThat(run("once", first).status()).isZero();
    assertThat(run("twice", first + ", " + second).status()).isZero();

    Path kept = root.resolve("twice/a/" + file);
    assertThat(kept).hasSameBinaryContentAs(root.resolve("once/a/" + file));
    assertThat(Files.mismatch(kept, root.resolve("twice/a/" + numbered))).isNotNegative();
  }

  @Test
  void aSecondEpochsOrSpectrogramStepIsRefusedUnlessItIsSwitchedOff() throws IOException {
    Call refused = run("out", "epochs: {every: 1s}, spectrogram, epochs: {every: 2s}, spectrogram");

    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.text()).contains("only one 'epochs' step", "only one 'spectrogram' step");
    assertThat(run("out", "epochs: {every: 1s}, epochs: {enabled: false}").status()).isZero();
  }

  /** Runs steps on a minute of noise at 100 Hz, with a blink every 4 s that fades to the back. */
  private Call run(String out, String steps) throws IOException {
    Random random = new Random(1);
    StringBuilder table = new StringBuilder("Fp1,Fp2,Fz,C3,C4,Cz,Pz,Oz");
    for (int sample = 0; sample < 6000; sample++) {
      double blink = 200 * Math.exp(-Math.pow((sample % 400 - 200) / 8.0, 2));
      for (int channel = 0; channel < 8; channel++) {
        double value = blink / Math.max(1, channel * channel) + 5 * random.nextGaussian();
        table.append(channel == 0 ? '\n' : ',').append((float) value);
      }
    }
    Path input = Files.writeString(root.resolve("a.csv"), table.append('\n'));
    Path recipe = Files.writeString(root.resolve("recipe.yaml"), "steps: [" + steps + "]");
    return Call.of(
        "run",
        input.toString(),
        "--recipe=" + recipe,
        "--direct",
        "--fs=100",
        "--out=" + root.resolve(out));
  }
}
