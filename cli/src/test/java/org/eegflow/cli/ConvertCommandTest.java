package org.eegflow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.eegflow.formats.ReadOptions;
import org.eegflow.formats.RecordingFile;
import org.eegflow.formats.Recordings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConvertCommandTest {
  private static final String TABLE = "time,Fz,Cz\n0,1.5,4\n0.01,2,5\n0.02,3,6\n";

  @TempDir Path folder;

  private final StringBuilder printed = new StringBuilder();

  private int convert(String input, String output, String... options) {
    Stream<String> paths =
        Stream.of("convert", folder.resolve(input).toString(), folder.resolve(output).toString());
    Call call = Call.of(Stream.concat(paths, Stream.of(options)).toArray(String[]::new));
    printed.append(call.text());
    return call.status();
  }

  private Path save(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.writeString(folder.resolve(name), text);
  }

  @Test
  void theEndingNamesTheFormatAndChannelsAreChosenInOrder() throws IOException {
    save("a.csv", TABLE);
    assertThat(convert("a.csv", "out/b.EDF")).isZero();
    assertThat(convert("a.csv", "out/c.csv", "--channels", "cz,1")).isZero();
    assertThat(folder.resolve("out/c.csv")).hasContent("Cz,Fz\n4,1.5\n5,2\n6,3");
    assertThat(folder.resolve("out").toFile().list()).containsExactlyInAnyOrder("b.EDF", "c.csv");
  }

  @Test
  void eachPatientFolderBecomesOneMatFileDespiteABadFile() throws IOException {
    save("raw/p1/a.csv", TABLE);
    save("raw/p1/b.edf", "0       cut short");
    save("raw/p1/day2/c.csv", TABLE.replace("1.5", "7"));
    save("raw/p2/d.edf", "0       cut short");
    assertThat(convert("raw", "out", "--to", "mat")).isEqualTo(1);
    assertThat(printed).contains("b.edf", "d.edf");
    assertThat(folder.resolve("out").toFile().list()).containsExactly("p1.mat");
    try (RecordingFile file = Recordings.open(folder.resolve("out/p1.mat"), ReadOptions.NONE)) {
      assertThat(file.recordings())
          .extracting(each -> each.info().name())
          .containsExactly("a.csv", "c.csv");
    }
    assertThat(convert("out/p1.mat", "second.csv", "--recording", "2")).isZero();
    assertThat(folder.resolve("second.csv")).hasContent("Fz,Cz\n7,4\n2,5\n3,6");
  }

  @Test
  void neitherAnInputNorItsSidecarIsOverwritten() throws IOException {
    Path input = save("EEG.csv", TABLE);
    Path sidecar = save("IGT.csv", "EEG sample\n1\n");
    assertThat(convert("EEG.csv", "EEG.csv")).isEqualTo(2);
    assertThat(convert("EEG.csv", "IGT.csv")).isEqualTo(2);
    assertThat(convert(".", ".", "--to", "csv")).isEqualTo(1);
    assertThat(input).hasContent(TABLE);
    assertThat(sidecar).hasContent("EEG sample\n1");
    assertThat(folder.toFile().list()).hasSize(2);
  }

  @Test
  void aWrongCallSaysWhatToChange() throws IOException {
    save("a.csv", TABLE);
    assertThat(convert("a.csv", "out")).isEqualTo(2);
    assertThat(convert("a.csv", "b.npy", "--to", "edf")).isEqualTo(2);
    assertThat(convert("a.csv", "b.npy", "--recording", "2")).isEqualTo(2);
    assertThat(printed).contains("give --to", "contradicts", "holds 1 recording");
  }
}
