package org.eegflow.formats.internal.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.eegflow.formats.FormatException;
import org.eegflow.formats.Opened;
import org.eegflow.formats.ReaderContract;
import org.eegflow.formats.RecordingFinder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class CsvFormatTest extends ReaderContract {
  private static final String CLEAN = "Fz,Cz\n1.5,-20.25\n3,4e2\n-0.125,1234.5\n";
  private static final float[][] VALUES = {{1.5f, 3, -0.125f}, {-20.25f, 400, 1234.5f}};

  @TempDir Path folder;

  @Override
  protected Path write(Path folder) throws IOException {
    StringBuilder text = new StringBuilder("# Patient: " + PATIENT + "\ntime,Fz,Cz,Pz,note\n");
    for (int i = 0; i < SAMPLES; i++) {
      text.append(
          i / 100.0
              + ","
              + microvolts(0, i)
              + ","
              + microvolts(1, i)
              + ","
              + microvolts(2, i)
              + ","
              + PATIENT
              + "\n");
    }
    return Files.writeString(folder.resolve("a.csv"), text);
  }

  private Opened open(String text) throws IOException {
    return Opened.of(Files.writeString(folder.resolve("a.csv"), text));
  }

  static Stream<String> spellings() {
    return Stream.of(
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.strip(),
        CLEAN.strip() + "\u001A",
        CLEAN.replace("\n", "\n \n"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", "   "),
        CLEAN.replace(",", " , "),
        CLEAN.replace(",", "|"),
        CLEAN.replace("\n", ",\n"),
        CLEAN.replace(",", ";").replace('.', ','),
        CLEAN.replace(",", " ").replace('.', ','),
        CLEAN.replace(",", ";").replace('.', ',').replace("1234", "1.234"),
        CLEAN.replace("1234.5", "\"1,234.5\""),
        CLEAN.replace('-', '\u2212'),
        CLEAN.replaceAll("[^,\n]+", "\"$0\""),
        CLEAN.replaceAll("[^,\n]+", "\"$0\"").replace('.', ','),
        "sep=,\n" + CLEAN,
        "Resting state\nRecorded,2024\n,\n" + CLEAN + ",\n,\n",
        "# " + CLEAN + "# the end\n",
        CLEAN + "Exported by hand\n",
        CLEAN + "7",
        CLEAN.replace("Cz\n", "Cz\nfrontal,central\n"),
        CLEAN.replace("Cz\n", "Cz\n[µV],[uV]\n"),
        CLEAN.replace("Cz\n", "Cz\n-,-\n"),
        "Fz (mV),Cz_V\n0.0015,-20.25e-6\n.003,4e-4\n-0.000125,0.0012345\n",
        ",Fz,Cz\n0,1.5,-20.25\n1,3,400\n2,-0.125,1234.5\n",
        "\"Fz\",\"Cz\"\n\"1\",1.5,-20.25\n\"2\",3,400\n\"3\",-0.125,1234.5\n",
        "SAMPLE,Fz,note,Cz\n1,1.5,\"a, \"\"b\"\"\",-20.25\n2,3,c,400\n3,-0.125,d,1234.5\n");
  }

  @ParameterizedTest
  @MethodSource("spellings")
  void theSameDataGivesTheSameResultHoweverItIsSaved(String text) throws IOException {
    Opened opened = open(text);
    assertThat(opened.header().labels()).containsExactly("Fz", "Cz");
    assertThat(opened.rows()).isDeepEqualTo(VALUES);
    assertThat(opened.info().mayHaveMissing()).isFalse();
    assertThat(opened.header().rateHz()).isNaN();
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE", "windows-1252"})
  void everyEncodingIsDecodedWithOrWithoutAMark(String encoding) throws IOException {
    for (String mark : encoding.startsWith("UTF") ? List.of("", "\uFEFF") : List.of("")) {
      String text = CLEAN.replace("Cz", "Schädel");
      Path file =
          Files.write(
              folder.resolve("a.csv"),
              (mark + text.replace("\n", "\r\n")).getBytes(Charset.forName(encoding)));
      assertThat(Opened.of(file).header().labels()).containsExactly("Fz", "Schädel");
      assertThat(Opened.of(file).rows()).isDeepEqualTo(VALUES);
      assertThat(TextFiles.read(file, 1000)).isEqualTo(text);
      assertThatThrownBy(() -> TextFiles.read(file, 10)).hasMessageContaining("limit of 10 bytes");
    }
  }

  @Test
  void numbersOfEveryLengthAreRoundedAsTheJdkRoundsThem() throws IOException {
    Random random = new Random(1);
    StringBuilder text = new StringBuilder("Fz,Cz,Pz\r\n");
    float[][] wanted = new float[3][200_000]; // more than a spool keeps in memory
    for (int i = 0; i < 3 * wanted[0].length; i++) {
      BigDecimal value =
          BigDecimal.valueOf(
              random.nextLong() >> random.nextInt(64),
              random.nextInt(random.nextBoolean() ? 4 : 20));
      wanted[i % 3][i / 3] = (float) Double.parseDouble(value.toString());
      text.append(value).append(i % 3 == 2 ? "\r\n" : ",");
    }
    assertThat(Arrays.deepEquals(open(text.toString()).rows(), wanted)).isTrue();
    assertThatThrownBy(() -> open(text + "1,x,3")).hasMessageContaining("line 200002, column 2");
  }

  @Test
  void aFileThatEndsInsideARowLooksUnfinished() throws IOException {
    assertThat(open(CLEAN).unfinished()).isFalse();
    assertThat(open(CLEAN + "7.5").unfinished()).isTrue();
  }

  @Test
  void emptyCellsAndRowsAreMissingSamples() throws IOException {
    Opened opened = open("Fz,Cz\n,NaN\n1,#N/A\n,\ninf,2\n");
    float no = Float.NaN;
    assertThat(opened.rows()[0]).containsExactly(no, 1, no, no);
    assertThat(opened.rows()[1]).containsExactly(no, no, no, 2);
    assertThat(opened.info().mayHaveMissing()).isTrue();
    assertThat(opened.warned()).contains("only empty cells");
  }

  @Test
  void columnsWithoutNamesAreNumberedAndNumberedNamesAreNoSamples() throws IOException {
    assertThat(open("1.5,-20.25\n3,400\n-0.125,1234.5\n").header().labels())
        .containsExactly("Ch1", "Ch2");
    assertThat(open(CLEAN.replace("Fz,Cz", "0,1")).rows()).isDeepEqualTo(VALUES);
    assertThat(open("Fz\n1,5\n3\n-0,125\n").rows()[0]).containsExactly(VALUES[0]);
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        Arguments.of("Fz,Cz\n1,2\n3\n5,6\n", "line 3 has only 1 of the 2 cells"),
        Arguments.of("Fz,Cz\n1,2\n3,4,9\n5,6\n", "line 3 has 3 cells"),
        Arguments.of("Fz,Cz,Pz\n1,2o,3\n3,4,5\n5,6,7\n", "line 2, column 2 holds '2o'"),
        Arguments.of("Fz,Cz\n1,2o\n3,4\n5,6\n", "line 2, column 2 holds '2o'"),
        Arguments.of("Fz,Cz\n1,5,2,5\n3,5,4,5\n", "decimal commas"),
        Arguments.of("Fz,Cz\n1,2\n3,4\n5,6\n7,\"8\n9,0\n", "line 5 opens a quote"),
        Arguments.of(("1.5,".repeat(600) + "2\n").repeat(64), "transpose"),
        Arguments.of("Fz,Cz\n", "no rows of numbers"),
        Arguments.of(("1.5,".repeat(2000) + "2\n").repeat(19), "transpose"),
        Arguments.of("Fz,Cz\n" + "1,".repeat(3 << 20), "longer than the limit"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("faults")
  void aFaultIsRefusedByItsLineAndCause(String text, String message) {
    assertThatThrownBy(() -> open(text))
        .isInstanceOf(FormatException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aWalkPassesOverTablesThatAreNoRecordings() throws IOException {
    for (String name : List.of("EEG.csv", "processed_EEG.csv")) {
      Files.writeString(folder.resolve(name), "Fz,Cz,Pz\n1,2,3\n");
    }
    Files.writeString(folder.resolve("IGT.csv"), "EEG sample,decision\n1,A\n");
    Files.writeString(folder.resolve("participants.csv"), "id,age\n1,20\n");
    Files.writeString(folder.resolve("notes.txt"), "Slept badly.\nCame at 9 and left at 11\n");
    assertThat(RecordingFinder.find(List.of(folder)).recordings())
        .extracting(RecordingFinder.Found::name)
        .containsExactly("EEG");
  }
}
