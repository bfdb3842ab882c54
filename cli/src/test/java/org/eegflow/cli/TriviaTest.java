package org.eegflow.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Which warnings lower the verdict, in the words that the readers, steps and writers really use.
 */
class TriviaTest {
  @TempDir Path root;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "epochs: {from: 0s, every: 2s, before: 1s, after: 1s} | dropped 1 epoch outside | good",
        "epochs: {from: 0s, every: 1s, before: 2s, after: 1s} | dropped 2 epochs outside | good",
        "epochs: {from: 0s, every: 1s, before: 3s, after: 1s} | dropped 3 epochs outside | check",
        "epochs: {from: 0s, every: 20s, before: 1s, after: 1s} | dropped 1 epoch outside | check",
        "lowpass: {cutoff: 80} | is left out | good",
        "zapline | the mains does not lie below Nyquist | check"
      })
  void aStepsWarningLowersItUnlessItIsTrivial(String step, String warning, String verdict)
      throws IOException {
    assertVerdict(run(step, "npy", "01.01.20", "60", "1000"), warning, verdict);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "npy | 01.01.20 | 60 | 1000,5 | decimal comma | good",
        "npy | 41.41.20 | 60 | 1000 | start date or time is impossible | good",
        "fif | 01.01.50 | 60 | 1000 | FIF holds dates | good",
        "npy | 01.01.20 | 70 | 1000 | truncated | check"
      })
  void aFilesWarningLowersItUnlessItIsTrivial(
      String export, String date, String records, String top, String warning, String verdict)
      throws IOException {
    assertVerdict(run("select", export, date, records, top), warning, verdict);
  }

  private static void assertVerdict(String audit, String warning, String verdict) {
    assertThat(audit.lines()).anyMatch(e -> e.contains("\"warning\"") && e.contains(warning));
    assertThat(audit).contains("\"verdict\":\"" + verdict + "\"");
  }

  /** Runs one step on an EDF with 60 s of noise at 100 Hz, and gives the audit trail. */
  private String run(String step, String export, String date, String records, String top)
      throws IOException {
    String header =
        String.format(
            Locale.ROOT,
            "%-168s%-8s10.00.00%-52s%-8s%-8s%-4s%-96s%-8s%-8s%-8s%-8s%-88s%-40s",
            "0",
            date,
            "512",
            records,
            "1",
            "1",
            "Cz",
            "uV",
            "-1000",
            top,
            "-32768",
            "32767",
            "100");
    byte[] samples = new byte[2 * 6000];
    new Random(1).nextBytes(samples);
    ByteBuffer edf = ByteBuffer.allocate(512 + samples.length);
    Path file =
        Files.write(
            root.resolve("a.edf"), edf.put(header.getBytes(ISO_8859_1)).put(samples).array());
    Path recipe =
        Files.writeString(
            root.resolve("r.yaml"), "export: [" + export + "]\nsteps: [" + step + "]");
    Call call =
        Call.of("run", "" + file, "--recipe", "" + recipe, "--direct", "--out", root + "/out");
    assertThat(call.status()).as(call.text()).isZero();
    return Files.readString(root.resolve("out/a/audit.jsonl"));
  }
}
