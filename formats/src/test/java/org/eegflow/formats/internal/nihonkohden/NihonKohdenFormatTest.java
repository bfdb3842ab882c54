package org.eegflow.formats.internal.nihonkohden;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.eegflow.dsp.signal.ChannelType;
import org.eegflow.dsp.signal.Event;
import org.eegflow.dsp.signal.Gap;
import org.eegflow.dsp.signal.Header;
import org.eegflow.formats.Opened;
import org.eegflow.formats.ReadOptions;
import org.eegflow.formats.ReaderContract;
import org.eegflow.formats.RecordingFinder;
import org.eegflow.formats.Recordings;
import org.eegflow.formats.internal.binary.Bytes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NihonKohdenFormatTest extends ReaderContract {
  private static final int CONTROL = 0x400;
  private static final int FIRST_BLOCK = 0x480;

  private static Bytes start() {
    Bytes file =
        new Bytes().text(0, "EEG-1100C V01.00").text(0x40, "20190403160000").text(0x4F, PATIENT);
    return file.put(0x91, 1, 1).put(0x92, 4, CONTROL).resize(FIRST_BLOCK);
  }

  /** Appends and lists a classic block that starts {@code second} seconds after 16:00. */
  private static Bytes block(Bytes file, int index, int second, int from, int to, int... codes) {
    int at = file.size();
    file.put(CONTROL + 17, 1, index + 1)
        .put(CONTROL + 18 + 20 * index, 4, at)
        .text(at, "\u0001TIME");
    file.put(at + 20, 5, 0x00_16_03_04_19L).put(at + 25, 1, second / 10 * 16 + second % 10);
    file.put(at + 26, 2, 0xC000 | RATE_HZ)
        .put(at + 28, 4, (to - from) / 10)
        .put(at + 38, 1, codes.length);
    return frames(file, from, to, codes);
  }

  private static Bytes extendedBlock(Bytes file, String time, int tenths, int from, int to) {
    int at = file.size();
    file.text(at, "\u0001TIME").text(at + 20, "20190403" + time).put(at + 40, 4, RATE_HZ);
    file.put(at + 44, 8, tenths).put(at + 60, 2, 6).put(at + 68, 4, 3);
    return frames(file, from, to, 16, 17, 18);
  }

  private static Bytes frames(Bytes file, int from, int to, int... codes) {
    for (int code : codes) {
      file.add(2, code).add(8, 0);
    }
    for (int sample = from; sample < to; sample++) {
      for (int channel = 0; channel < codes.length; channel++) {
        file.add(2, 32_768 + 32L * steps(channel, sample));
      }
      file.add(2, 0);
    }
    return file;
  }

  private static Bytes twoBlocks() {
    return block(block(start(), 0, 0, 0, 100, 16, 17, 18), 1, 31, 100, 300, 16, 17, 18);
  }

  @Override
  protected Path write(Path folder) throws IOException {
    Files.writeString(
        folder.resolve("a.21e"), "[ELECTRODE]\r\n0016=Fz\r\n[SD_DEF]\r\n0016=0,0\r\n");
    start().text(0x604, PATIENT).text(0x62E, PATIENT).write(folder.resolve("a.PNT"));
    Bytes log =
        start()
            .put(CONTROL + 18, 1, 1)
            .text(CONTROL + 20, "twenty bytes of text000002(190403160032)");
    log.put(0x92 + 20 * 22, 4, 0x500).put(0x500 + 18, 1, 1).text(0x500 + 20, " and more");
    log.text(0x500 + 44, "250000").resize(0x600).write(folder.resolve("a.LOG"));
    return twoBlocks().write(folder.resolve("a.EEG"));
  }

  @Test
  void aPauseIsAGapAndTheClockTimesLaterEvents(@TempDir Path folder) throws IOException {
    Header header = Opened.of(write(folder)).header();
    assertThat(header.gaps()).containsExactly(new Gap(100, 30));
    assertThat(header.events())
        .containsExactly(new Event(32.25, 0, "twenty bytes of text and more"));
  }

  @Test
  void theGainFollowsTheCodeWhateverTheName(@TempDir Path folder) throws IOException {
    Files.write(folder.resolve("a.21E"), "[ELECTRODE]\n0000=心電図\n0042=Cz\n".getBytes("Shift_JIS"));
    Opened opened = Opened.of(block(start(), 0, 0, 0, 100, 0, 42).write(folder.resolve("a.EEG")));
    assertThat(opened.header().labels()).containsExactly("心電図", "Cz");
    assertThat(opened.header().channels().get(1).type()).isEqualTo(ChannelType.OTHER);
    assertThat(opened.rows()[1][0]).isEqualTo((float) (32 * steps(1, 0) * 366.3));
  }

  @Test
  void aChangeOfElectrodesStartsAnotherRecording(@TempDir Path folder) throws IOException {
    Path file = block(twoBlocks(), 2, 50, 0, 100, 0, 1).write(folder.resolve("a.EEG"));
    Opened second = Opened.of(file, ReadOptions.NONE, 1);
    assertThat(Recordings.count(file)).isEqualTo(2);
    assertThat(second.header().labels()).containsExactly("Fp1", "Fp2");
    assertThat(second.header().startTime()).isEqualTo("2019-04-03T16:00:50");
    assertThat(second.warned()).contains("2 recordings", ".21E file is missing");
    twoBlocks().write(folder.resolve("a_2.EEG"));
    assertThat(RecordingFinder.find(List.of(folder)).recordings())
        .extracting(RecordingFinder.Found::name)
        .containsExactly("a", "a_2~2");
  }

  @ParameterizedTest
  @ValueSource(ints = {10, 30, 0})
  void anUnlistedHeaderAmidExtendedSamplesIsAPause(int statedTenths, @TempDir Path folder)
      throws IOException {
    Bytes file = block(start(), 0, 0, 0, 100, 0);
    int extension = file.size();
    file.put(0x3EE, 4, extension).put(extension + 18, 4, extension + 40).put(extension + 57, 2, 1);
    file.put(extension + 60, 8, extension + 100).resize(extension + 100);
    extendedBlock(extendedBlock(file, "160000", statedTenths, 0, 100), "160011", 20, 100, 300);
    Opened opened = Opened.of(file.write(folder.resolve("a.EEG")));
    assertThat(opened.rows()).isDeepEqualTo(expected());
    assertThat(opened.header().gaps()).containsExactly(new Gap(100, 10));
    assertThat(opened.warned()).contains("unconfirmed");
  }

  @ParameterizedTest
  @CsvSource({"803,199", "1660,100", "2000,58"})
  void aTruncatedFileKeepsItsWholeFrames(int lost, long kept, @TempDir Path folder)
      throws IOException {
    Bytes file = twoBlocks();
    Opened opened = Opened.of(file.resize(file.size() - lost).write(folder.resolve("a.EEG")));
    assertThat(opened.rows()[2]).isEqualTo(Arrays.copyOf(expected()[2], (int) kept));
    assertThat(opened.warned()).contains("truncated");
  }
}
