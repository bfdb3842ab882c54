package org.eegflow.formats.internal.edf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.eegflow.dsp.signal.BadSegment;
import org.eegflow.dsp.signal.Event;
import org.eegflow.dsp.signal.Gap;
import org.eegflow.dsp.signal.Header;
import org.eegflow.formats.FormatException;
import org.eegflow.formats.Opened;
import org.eegflow.formats.ReaderContract;
import org.eegflow.formats.internal.binary.Bytes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EdfFormatTest extends ReaderContract {
  private static final int ANNOTATION_BYTES = 60;

  /** A record for each annotation text, in which | ends a text, ~ a list and ^ an onset. */
  private static Bytes edf(String kind, String lastLabel, int perRecord, String... annotations) {
    int width = kind.startsWith("B") ? 3 : 2;
    Bytes file = new Bytes().field(8, width == 3 ? EdfHeader.BDF_SIGNATURE : "0");
    file.field(80, PATIENT + " F 02-MAY-1951 " + PATIENT)
        .field(80, "Startdate 09-MAR-2021 " + PATIENT);
    file.field(8, "09.03.21").field(8, "10.20.30").field(8, 1280).field(44, kind);
    file.field(8, annotations.length).field(8, perRecord / RATE_HZ).field(4, 4);
    List.of("EEG Fz-Ref", "Cz.", lastLabel, "EDF Annotations")
        .forEach(label -> file.field(16, label));
    file.field(320, "");
    for (Object value : List.of("mV", -1, 1, -320, 320)) {
      file.field(8, value).field(8, value).field(8, value).field(8, value);
    }
    file.field(320, "").field(8, perRecord).field(8, perRecord).field(8, perRecord);
    file.field(8, ANNOTATION_BYTES / width).field(128, "");
    for (int record = 0; record < annotations.length; record++) {
      for (int i = 0; i < 3 * perRecord; i++) {
        file.add(width, steps(i / perRecord, record * perRecord + i % perRecord));
      }
      int end = file.size() + ANNOTATION_BYTES;
      file.text(
          file.size(),
          annotations[record].replace('|', '\u0014').replace('^', '\u0015').replace('~', '\0'));
      file.resize(end);
    }
    return file;
  }

  private static Bytes plain() {
    return edf("EDF+C", "Pz", 100, "+0||~+0.5^1|go|", "+1||", "+2||");
  }

  @Override
  protected Path write(Path folder) throws IOException {
    return plain().write(folder.resolve("a.edf"));
  }

  @Test
  void gapsAndEventsKeepElapsedTimeFromASubSecondStart(@TempDir Path folder) throws IOException {
    Bytes file = edf("EDF+D", "Pz", 100, "+0.25||", "+1.25||+1.5|no NUL|", "+9.25||~+9.75^2|a|b|");
    Header header = Opened.of(file.write(folder.resolve("a.edf"))).header();
    assertThat(header.startTime()).isEqualTo("2021-03-09T10:20:30.250");
    assertThat(header.gaps()).containsExactly(new Gap(200, 7));
    assertThat(header.events())
        .containsExactly(
            new Event(1.25, 0, "no NUL"), new Event(9.5, 2, "a"), new Event(9.5, 2, "b"));
  }

  @Test
  void roundedOrBrokenRecordTimesDoNotCutAContinuousFile(@TempDir Path folder) throws IOException {
    Opened opened =
        Opened.of(
            edf("EDF+C", "Pz", 100, "+0||", "+0||", "+2.01||").write(folder.resolve("a.edf")));
    assertThat(opened.header().gaps()).isEmpty();
    assertThat(opened.warned()).contains("backwards");
  }

  @Test
  void bdfSamplesAreSignedAndStatusIsBits(@TempDir Path folder) throws IOException {
    Bytes file = edf("BDF+C", "Status", 100, "+0||");
    for (int i = 0; i < 100; i++) {
      file.put(1280 + 600 + 3 * i, 3, 0xF10000 | (i < 5 ? 3 : i >= 50 && i < 60 ? 0x8001 : 0));
    }
    Opened opened = Opened.of(file.write(folder.resolve("a.bdf")));
    assertThat(opened.rows()[0]).isEqualTo(Arrays.copyOf(expected()[0], 100));
    assertThat(opened.rows()[2][50]).isEqualTo(0x8001);
    assertThat(opened.header().events())
        .containsExactly(new Event(0, 0, "3"), new Event(0.5, 0, "32769"));
  }

  @Test
  void aRecordLargerThanAnyBufferIsReadInPieces(@TempDir Path folder) throws IOException {
    float[] row =
        Opened.of(edf("EDF+C", "Pz", 800_000, "+0||").write(folder.resolve("a.edf"))).rows()[2];
    assertThat(row.length).isEqualTo(800_000);
    assertThat(IntStream.range(0, row.length).filter(i -> row[i] != microvolts(2, i)).count())
        .isZero();
  }

  @ParameterizedTest
  @CsvSource({"99999999,truncated", "-1,no record count", "0,no record count", "2,all are read"})
  void theFileSizeSettlesAWrongRecordCount(String count, String warning, @TempDir Path folder)
      throws IOException {
    Opened opened = Opened.of(plain().text(236, count).write(folder.resolve("a.edf")));
    assertThat(opened.rows()).isDeepEqualTo(expected());
    assertThat(opened.warned()).contains(warning);
    assertThat(opened.unfinished()).isEqualTo(!count.equals("2"));
  }

  @Test
  void surplusBytesAreNotSamples(@TempDir Path folder) throws IOException {
    Opened opened = Opened.of(plain().field(1000, "").write(folder.resolve("a.edf")));
    assertThat(opened.rows()).isDeepEqualTo(expected());
    assertThat(opened.warned()).contains("1000 surplus bytes");
  }

  @Test
  void anEmptyRangeLeavesValuesAsStoredAndSaysSo(@TempDir Path folder) throws IOException {
    Opened opened = Opened.of(plain().text(256 + 4 * 128, "-320").write(folder.resolve("a.edf")));
    assertThat(opened.rows()[0][1]).isEqualTo(steps(0, 1));
    assertThat(opened.warned()).contains("as stored", "Fz");
  }

  @ParameterizedTest
  @CsvSource({
    "252,9999,truncated",
    "1120,99999999,truncated",
    "244,0,duration",
    "244,1e-9,sampling rate",
    "672,Quixley,not a number"
  })
  void anImpossibleHeaderIsRefusedWithItsCause(
      int offset, String text, String cause, @TempDir Path folder) throws IOException {
    Path file = plain().text(offset, text).write(folder.resolve("a.edf"));
    assertThatThrownBy(() -> Opened.of(file))
        .isInstanceOf(FormatException.class)
        .hasMessageContaining(cause)
        .hasMessageNotContaining(PATIENT);
  }

  @Test
  void bioSemisOwnBitsMarkPausesAndALostCommonMode(@TempDir Path folder) throws IOException {
    Bytes file = edf("BDF+C", "Status", 100, "+0||", "+1||", "+2||");
    for (int t = 0; t < SAMPLES; t++) {
      file.put(
          1280 + t / 100 * 960 + 600 + t % 100 * 3,
          3,
          (t / 100 == 1 ? 0 : 1 << 16) | (t / 50 == 1 ? 0 : 1 << 20));
    }
    Header header = Opened.of(file.write(folder.resolve("a.bdf"))).header();
    assertThat(header.gaps()).containsExactly(new Gap(200, 0));
    assertThat(header.badSegments()).containsExactly(new BadSegment(0.5, 0.5, "CMS out of range"));
    assertThat(header.events()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {".V", "?V", "V "})
  void aLostMicroSignIsPutBackWithAWarning(String unit, @TempDir Path folder) throws IOException {
    Bytes file =
        plain().text(256 + 4 * 96, unit).text(256 + 4 * 104, "-1000").text(256 + 4 * 112, "1000");
    Opened opened = Opened.of(file.write(folder.resolve("a.edf")));
    assertThat(opened.rows()).isDeepEqualTo(expected());
    assertThat(opened.warned()).contains("micro sign");
  }
}
