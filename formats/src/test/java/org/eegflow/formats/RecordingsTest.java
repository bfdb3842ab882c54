package org.eegflow.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import org.eegflow.dsp.signal.Gap;
import org.eegflow.dsp.signal.Header;
import org.eegflow.formats.internal.InfoBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RecordingsTest {
  @ParameterizedTest
  @CsvSource({
    "'',empty",
    "3c21444f43545950452068746d6c3e,HTML",
    "504b0304,zip",
    "1f8b0800,gzip",
    "000000640000001f,truncated",
    "5249464600000000434e5420,ANT",
    "00010203040506070809,no format"
  })
  void whatIsNoRecordingIsRefusedForWhatItIs(String hex, String cause, @TempDir Path folder)
      throws IOException {
    Path file = Files.write(folder.resolve("a.edf"), HexFormat.of().parseHex(hex));
    assertThatThrownBy(() -> Opened.of(file))
        .isInstanceOf(FormatException.class)
        .hasMessageContainingAll("a.edf", cause);
    assertThat(Recordings.count(file)).isEqualTo(1);
    assertThat(Recordings.sidecars(file)).isEmpty();
  }

  @Test
  void aMissingFileAndAnEmptyMffFolderAreNamed(@TempDir Path folder) throws IOException {
    assertThatThrownBy(() -> Opened.of(folder.resolve("a.edf")))
        .isInstanceOf(FormatException.class)
        .hasMessageContainingAll("a.edf", "no such file");
    Path mff = Files.createDirectory(folder.resolve("a.mff"));
    assertThatThrownBy(() -> Opened.of(mff)).hasMessageContaining("without its file of samples");
  }

  @Test
  void theMainRateIsThatOfEegAndGapsFitItsTimeline() throws IOException {
    Header header =
        new InfoBuilder(Path.of("a"))
            .channel("EMG", "mV", 400, 400)
            .channel("EEG Cz-Ref", "V", 100, 100)
            .channel("CZ", "uV", 50, 50)
            .gap(100, 1)
            .gap(50, 2)
            .gap(0, 1)
            .gap(50, 1)
            .gap(20, -1)
            .build("", false)
            .header();
    assertThat(header.rateHz()).isEqualTo(100);
    assertThat(header.labels()).containsExactly("EMG", "Cz", "CZ~2");
    assertThat(header.gaps()).containsExactly(new Gap(20, 0), new Gap(50, 3));
  }
}
