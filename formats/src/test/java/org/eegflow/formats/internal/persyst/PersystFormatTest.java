package org.eegflow.formats.internal.persyst;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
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

class PersystFormatTest extends ReaderContract {

  private static Path layout(Path folder, int width, String more) throws IOException {
    Bytes data = new Bytes();
    for (int i = 0; i < 3 * SAMPLES; i++) {
      data.add(width, steps(i % 3, i / 3));
    }
    data.write(folder.resolve("samples.DAT"));
    return Files.writeString(
        folder.resolve("a.lay"),
        "[FileInfo]\nFile=D:\\%s\\Samples.dat\nFileType=Interleaved\nSamplingRate=100\nHeaderLength=0\nCalibration=3.125\nWaveformCount=3\nDataType=%d\n"
                .formatted(PATIENT, width == 2 ? 0 : 7)
            + "[ChannelMap]\nPz-Ref=3\nFz-Ref=1\nCz-Ref=2\n"
            + more
            + "\n[Patient]\nFullName=%1$s\nID=%1$s\nTestDate=03/25/2021\nTestTime=23:59:59\n"
                .formatted(PATIENT));
  }

  @Override
  protected Path write(Path folder) throws IOException {
    return layout(folder, 2, "[SampleTimes]\n0=86399\n[Comments]\n0.5,1,0,65536,go\n");
  }

  @Test
  void aJumpOfTheClockIsAGapButMidnightAndDriftAreNone(@TempDir Path folder) throws IOException {
    Opened opened =
        Opened.of(
            layout(
                folder,
                4,
                "[SampleTimes]\n0=86399.25\n100=0.26\n200=11.26\n[Comments]\n0.5,1,0,1,eyes open, talking"));
    assertThat(opened.rows()).isDeepEqualTo(expected());
    assertThat(opened.header().startTime()).isEqualTo("2021-03-25T23:59:59.250");
    assertThat(opened.header().gaps()).containsExactly(new Gap(200, 10));
    assertThat(opened.header().events()).containsExactly(new Event(0.5, 1, "eyes open, talking"));
    assertThat(opened.warnings()).isEmpty();
  }

  /** Only one reading of each onset finds a sample: the first 2 s and 1 s from 12 s on. */
  @ParameterizedTest
  @ValueSource(doubles = {2.5, 12.5})
  void aCommentAfterAGapGoesWhereThereAreSamples(double onset, @TempDir Path folder)
      throws IOException {
    Header header =
        Opened.of(
                layout(folder, 2, "[SampleTimes]\n0=0\n200=12\n[Comments]\n" + onset + ",0,0,1,x"))
            .header();
    assertThat(header.events()).containsExactly(new Event(12.5, 0, "x"));
  }

  @ParameterizedTest
  @CsvSource({"2021.03.25,2021-03-25", "25-03-2021,2021-03-25", "03/04/99,1999-03-04"})
  void theMarkInADateTellsItsOrder(String text, String day, @TempDir Path folder)
      throws IOException {
    assertThat(Opened.of(layout(folder, 2, "[Patient]\nTestDate=" + text)).header().startTime())
        .isEqualTo(day + "T23:59:59");
  }

  @ParameterizedTest
  @CsvSource({
    "Interleaved,XLTEK,another maker",
    "Count=3,Count=99999,limit is 10000",
    "Type=0,Type=4,DataType",
    "Rate=100,Rate=,SamplingRate",
    "Samples.dat,gone.dat,is missing"
  })
  void whatCannotBeReadIsRefusedWithItsCause(
      String from, String to, String cause, @TempDir Path folder) throws IOException {
    Path file = write(folder);
    Files.writeString(file, Files.readString(file).replace(from, to));
    assertThatThrownBy(() -> Opened.of(file))
        .isInstanceOf(FormatException.class)
        .hasMessageContaining(cause);
  }
}
