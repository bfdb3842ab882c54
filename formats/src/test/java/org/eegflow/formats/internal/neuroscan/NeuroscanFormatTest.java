package org.eegflow.formats.internal.neuroscan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import org.eegflow.dsp.signal.BadChannel;
import org.eegflow.dsp.signal.BadSegment;
import org.eegflow.dsp.signal.Event;
import org.eegflow.dsp.signal.Gap;
import org.eegflow.dsp.signal.Header;
import org.eegflow.formats.Opened;
import org.eegflow.formats.ReaderContract;
import org.eegflow.formats.internal.binary.Bytes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NeuroscanFormatTest extends ReaderContract {
  private static final int START = 900 + 3 * 75;

  private static Bytes cnt(int width, int stated, int run) {
    Bytes file = new Bytes().text(0, "Version 3.0").text(21, PATIENT).text(121, PATIENT);
    file.put(370, 2, 3)
        .put(376, 2, RATE_HZ)
        .put(864, 4, stated)
        .put(894, 4, run == 1 ? 1 : (long) run * width);
    for (int i = 0; i < 3; i++) {
      int at = 900 + 75 * i;
      file.text(at, LABELS.get(i)).put(at + 47, 2, 7);
      file.put(at + 59, 4, Float.floatToIntBits(320)).put(at + 71, 4, Float.floatToIntBits(2));
    }
    for (int i = 0; i < 3 * SAMPLES; i++) {
      file.add(width, 7 + steps(i / run % 3, i / (3 * run) * run + i % run));
    }
    file.put(886, 4, file.size()).add(1, 1).add(4, 8).add(4, 0);
    return file.add(4, 12).add(4, START + 150L * 3 * width).field(500, "footer");
  }

  @Override
  protected Path write(Path folder) throws IOException {
    return cnt(2, 0, 1).write(folder.resolve("a.cnt"));
  }

  @ParameterizedTest
  @CsvSource({"2,0,1", "4,0,1", "2,300,1", "4,300,1", "2,0,50"})
  void samplesAndEventsAreRightAtEitherWidth(int width, int stated, int run, @TempDir Path folder)
      throws IOException {
    Opened opened = Opened.of(cnt(width, stated, run).write(folder.resolve("a.cnt")));
    assertThat(opened.rows()).isDeepEqualTo(expected());
    assertThat(opened.header().events()).containsExactly(new Event(1.5, 0, "12"));
    assertThat(opened.warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {150, 100})
  void aTruncatedFileKeepsItsWidth(int kept, @TempDir Path folder) throws IOException {
    Opened opened =
        Opened.of(cnt(4, 300, 1).resize(START + 12 * kept).write(folder.resolve("a.cnt")));
    assertThat(opened.rows()[1]).isEqualTo(Arrays.copyOf(expected()[1], kept));
    assertThat(opened.warned()).contains("truncated");
  }

  @Test
  void epochsAreRefused(@TempDir Path folder) throws IOException {
    Path file = cnt(2, 0, 1).put(362, 2, 5).write(folder.resolve("a.eeg"));
    assertThatThrownBy(() -> Opened.of(file)).hasMessageContaining("epochs");
  }

  @Test
  void pausesRejectedBlocksAndBadChannelsAreRead(@TempDir Path folder) throws IOException {
    int table = START + 6 * SAMPLES;
    Bytes file = cnt(2, 0, 1).put(900 + 75 + 14, 1, 1).put(table + 1, 4, 24).resize(table + 9);
    file.add(4, 0xC0L << 24)
        .add(4, START + 6 * 50)
        .add(4, 0xD0L << 24)
        .add(4, START + 6 * 100)
        .add(4, 0xE0L << 24)
        .add(4, START + 6 * 200);
    Header header = Opened.of(file.write(folder.resolve("a.cnt"))).header();
    assertThat(header.gaps()).containsExactly(new Gap(200, 0));
    assertThat(header.badSegments()).containsExactly(new BadSegment(0.5, 0.5, "rejected block"));
    assertThat(header.badChannels()).extracting(BadChannel::label).containsExactly("Cz");
  }
}
