package org.eegflow.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code run --direct}, as a user calls it. */
class DirectRunTest {
  private static final String PICTURE = "Spectrograms/10s/a/Spectrogram_a_Cz_10s_TW1.png";

  @TempDir Path root;
  private Path in;
  private Path out;

  @BeforeEach
  void makeFolders() throws IOException {
    in = Files.createDirectory(root.resolve("in"));
    out = root.resolve("out");
  }

  @Test
  void aSecondRunRedoesOnlyWhatFailedWasSkippedOrChanged() throws IOException {
    csv("a.csv", "Cz,Pz", 21);
    csv("b.csv", "Cz,Pz", 22);
    csv("short.csv", "Cz,Pz", 5);
    Files.writeString(in.resolve("bad.edf"), "0       this is no recording");
    Call first = run();
    assertThat(first.status()).isEqualTo(1);
    assertThat(first.text())
        .contains("a: done", "b: done", "short: skipped", "bad: failed")
        .doesNotContain("Exception");
    byte[] picture = Files.readAllBytes(out.resolve(PICTURE));
    assertThat(run().text())
        .contains("a: up to date", "b: up to date", "short: skipped", "bad: failed");

    Files.delete(in.resolve("bad.edf"));
    Files.delete(out.resolve(PICTURE));
    Call repaired = run();
    assertThat(repaired.status()).isZero();
    assertThat(repaired.text()).contains("a: done", "b: up to date");
    Files.writeString(out.resolve(PICTURE), "altered");
    assertThat(run().text()).contains("a: done", "b: up to date");
    assertThat(out.resolve(PICTURE)).hasBinaryContent(picture);
    csv("b.csv", "Cz,Pz", 23);
    assertThat(run().text()).contains("a: up to date", "b: done");
    assertThat(run("--force").text()).contains("a: done", "b: done");
  }

  @Test
  void aChangedRecipeRemovesStaleFilesAndKeepsTheUsersOwn() throws IOException {
    csv("a.csv", "Cz,Pz", 21);
    run("--export", "npy");
    assertThat(out.resolve("a.npy")).exists();
    Path notes = Files.writeString(out.resolve("a/notes.txt"), "mine");
    assertThat(run("--set", "windows.lengths=[20s]").status()).isZero();
    assertThat(out.resolve("Spectrograms/20s/a/Spectrogram_a_Pz_20s_TW1.png")).exists();
    assertThat(out.resolve("Spectrograms/10s")).doesNotExist();
    assertThat(out.resolve("a.npy")).doesNotExist();
    assertThat(notes).hasContent("mine");
  }

  @Test
  void aColumnThatTheWrittenCsvLacksIsNamed() throws IOException {
    Path table =
        Files.writeString(
            in.resolve("a.csv"), "Cz,time,A1,A2\n5,0,1,3\n7,0.004,2,4\n9,0.008,3,5\n");
    String[] call = {
      "run", table.toString(), "--recipe", "linked-ears", "--direct", "--out", out.toString()
    };
    assertThat(Call.of(call).text()).contains("lacks column 2 (times");
    assertThat(out.resolve("a.csv")).hasContent("Cz,Pz\n3,-2\n4,-3\n5,-4");
  }

  @Test
  void anInputIsNeverOverwritten() throws IOException {
    Path input = csv("a.csv", "Cz,Pz", 21);
    byte[] before = Files.readAllBytes(input);
    out = in;
    in = input;
    Call call = run("--export", "csv");
    assertThat(call.status()).isEqualTo(2);
    assertThat(call.text()).contains("would overwrite the input");
    assertThat(input).hasBinaryContent(before);
  }

  @Test
  void oddLabelsAndNamesStayInsideTheResultsFolder() throws IOException {
    csv("Spectrograms.csv", "../../../../../x,a/b,a_b", 11);
    csv("a .. $b%s.csv", "Cz,Pz", 11);
    assertThat(run("--set", "select.as-eeg=1-2").status()).isZero();
    assertThat(files(root)).allMatch(file -> file.startsWith(in) || file.startsWith(out));
    assertThat(files(out.resolve("Spectrograms/10s")))
        .filteredOn(file -> file.toString().endsWith(".png"))
        .hasSizeGreaterThanOrEqualTo(4);
  }

  @Test
  void deidentifyLeavesNoMarkerInAnyOutput() throws IOException {
    edf("Zorgle.edf");
    Files.writeString(in.resolve("Zorgle 2.edf"), "0       this is no recording");
    run("--export", "npy,csv,edf,set,mat,bids");
    assertThat(everything())
        .contains("Zorgle", "Quimby", "2031-07-23")
        .doesNotContain("Patientson");
    out = root.resolve("hidden");
    Call call =
        run("--export", "npy,csv,edf,set,mat,bids", "--deidentify", "names,dates,annotations");
    assertThat(call.text()).contains("1 done", "1 failed");
    for (String marker : List.of("Zorgle", "Quimby", "Patientson", "2031-07-23", "23.07.31")) {
      assertThat(everything().contains(marker)).as(marker).isFalse();
    }
  }

  @Test
  void aSlowerChannelIsResampledToTheMainRate() throws IOException {
    edf("a.edf");
    Path recipe = Files.writeString(root.resolve("r.yaml"), "steps: [select: {channels: [Fz]}]");
    Call call =
        Call.of(
            "run",
            "" + in,
            "--recipe",
            "" + recipe,
            "--export",
            "npy",
            "--direct",
            "--out",
            "" + out);
    assertThat(call.text()).contains("main rate of 200 Hz: Fz (100 Hz)");
    ByteBuffer npy =
        ByteBuffer.wrap(Files.readAllBytes(out.resolve("a.npy"))).order(ByteOrder.LITTLE_ENDIAN);
    for (int i = 100; i < 2300; i++) {
      // The ripple of a Kaiser window with beta 5 is 0.2% of the 1000 uV.
      assertThat((double) npy.getFloat(npy.limit() - 4 * (2400 - i)))
          .isCloseTo(sine(i / 200.0), within(2.5));
    }
  }

  @Test
  void aWrongRecipeShowsAllItsErrorsBeforeAnyWork() throws IOException {
    csv("a.csv", "Cz,Pz", 11);
    Path recipe = root.resolve("r.yaml");
    Files.writeString(
        recipe, "steps:\r\n  - notsh: {}\r\n  - highpass: {cutof: 1, order: 0}\r\n", UTF_16);
    Call call =
        Call.of(
            "run",
            "" + in,
            "--recipe",
            "" + recipe,
            "--set",
            "hihpass.order=2",
            "--direct",
            "--out",
            "" + out);
    assertThat(call.status()).isEqualTo(2);
    assertThat(call.text())
        .contains(
            "5 errors",
            "mean 'notch'?",
            "mean 'cutoff'?",
            "mean 'highpass'?",
            "cutoff is required");
    assertThat(out).doesNotExist();
  }

  @Test
  void theStepsPageIsWhatTheCommandPrints() {
    assertThat(Path.of(System.getProperty("eegflow.root"), "docs", "steps.md"))
        .as("regenerate it with ./eegflow recipes --steps > docs/steps.md")
        .content(UTF_8)
        .isEqualTo(Call.of("recipes", "--steps").text());
  }

  private Call run(String... more) {
    List<String> args = new ArrayList<>(List.of("run", in.toString(), "--out", out.toString()));
    args.addAll(List.of("--recipe=spectrogram", "--direct", "--fs=200"));
    args.addAll(List.of("--set", "windows.lengths=[10s]"));
    args.addAll(List.of(more));
    return Call.of(args.toArray(String[]::new));
  }

  private Path csv(String name, String labels, int seconds) throws IOException {
    Random random = new Random(seconds);
    StringBuilder text = new StringBuilder(labels);
    for (int i = 0; i < 200 * seconds; i++) {
      String sample = labels.replaceAll("[^,]+", Double.toString(random.nextGaussian()));
      text.append('\n')
          .append(sample.replaceFirst("[^,]+", Double.toString(random.nextGaussian())));
    }
    return Files.writeString(in.resolve(name), text.append('\n'));
  }

  /** 12 s of EDF+ with a patient, a date, an annotation, and Fz at half the rate. */
  private void edf(String name) throws IOException {
    ByteBuffer file = ByteBuffer.allocate(1280 + 12 * 1040).order(ByteOrder.LITTLE_ENDIAN);
    fields(file, 8, "0");
    fields(file, 80, "X F X Patientson", "Startdate 23-JUL-2031 X X X");
    fields(file, 8, "23.07.31", "10.00.00", "1280");
    fields(file, 44, "EDF+C");
    fields(file, 8, "12", "1");
    fields(file, 4, "4");
    fields(file, 16, "Cz", "Pz", "Fz", "EDF Annotations");
    fields(file, 4 * 80, "");
    fields(file, 8, "uV", "uV", "uV", "");
    for (String limit : List.of("-32768", "32767", "-32768", "32767")) {
      fields(file, 8, limit, limit, limit, limit);
    }
    fields(file, 4 * 80, "");
    fields(file, 8, "200", "200", "100", "20");
    fields(file, 4 * 32, "");
    Random random = new Random(1);
    for (int second = 0; second < 12; second++) {
      for (int i = 0; i < 500; i++) {
        file.putShort((short) (i < 400 ? random.nextInt(100) : Math.round(sine(i / 100.0))));
      }
      String notes = "+" + second + "\024\024\0" + (second == 1 ? "+1\024Quimby\024\0" : "");
      file.put(notes.getBytes(ISO_8859_1)).put(new byte[40 - notes.length()]);
    }
    Files.write(in.resolve(name), file.array());
  }

  private static double sine(double seconds) {
    return 1000 * Math.sin(2 * Math.PI * 5 * seconds);
  }

  private static void fields(ByteBuffer file, int width, String... texts) {
    for (String text : texts) {
      file.put(String.format(Locale.ROOT, "%-" + width + "s", text).getBytes(ISO_8859_1));
    }
  }

  /** Every output's name and content; without zero bytes, so that UTF-16 shows too. */
  private String everything() throws IOException {
    StringBuilder text = new StringBuilder();
    for (Path file : files(out)) {
      text.append(file).append(Files.readString(file, ISO_8859_1).replace("\0", ""));
    }
    return text.toString();
  }

  private static List<Path> files(Path folder) throws IOException {
    try (Stream<Path> all = Files.walk(folder)) {
      return all.filter(Files::isRegularFile).toList();
    }
  }
}
