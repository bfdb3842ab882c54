package org.eegflow.formats.internal.egi;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.eegflow.dsp.signal.Event;
import org.eegflow.dsp.signal.Gap;
import org.eegflow.formats.Opened;
import org.eegflow.formats.ReaderContract;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EgiRawFormatTest extends ReaderContract {

  @Override
  protected List<String> labels() {
    return List.of("E1", "E2", "E3");
  }

  /** A step is 12,800 / 2^12 = 3.125 uV. The format has no field for a patient. */
  private static ByteBuffer raw(int version) {
    ByteBuffer file = ByteBuffer.allocate(44 + SAMPLES * 5 * 8).putInt(version);
    IntStream.of(2021, 3, 9, 10, 20, 30).forEach(part -> file.putShort((short) part));
    file.putInt(250);
    IntStream.of(RATE_HZ, 3, 1, 12, 12_800).forEach(part -> file.putShort((short) part));
    file.putInt(SAMPLES).putShort((short) 2).put("stimepoc".getBytes(UTF_8));
    for (int t = 0; t < SAMPLES; t++) {
      int stimulus = t == 50 || t >= 290 ? 1 : 0;
      for (int value :
          new int[] {steps(0, t), steps(1, t), steps(2, t), stimulus, t % 200 == 0 ? 1 : 0}) {
        switch (version) {
          case 2 -> file.putShort((short) value);
          case 6 -> file.putDouble(value);
          default -> file.putFloat((float) value);
        }
      }
    }
    return file;
  }

  private static Path save(ByteBuffer bytes, Path folder) throws IOException {
    byte[] content = new byte[bytes.position()];
    bytes.get(0, content);
    return Files.write(folder.resolve("a.raw"), content);
  }

  @Override
  protected Path write(Path folder) throws IOException {
    return save(raw(4), folder);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 4, 6})
  void everyContinuousVersionGivesSamplesEventsAndPauses(int version, @TempDir Path folder)
      throws IOException {
    Opened opened = Opened.of(save(raw(version), folder));
    assertThat(opened.rows()).isDeepEqualTo(expected());
    assertThat(opened.header().startTime()).isEqualTo("2021-03-09T10:20:30.250");
    assertThat(opened.header().events())
        .containsExactly(new Event(0.5, 0, "stim"), new Event(2.9, 0.1, "stim"));
    assertThat(opened.header().gaps()).containsExactly(new Gap(200, 0));
  }

  @Test
  void segmentsAreRefusedAndACutFileIsUnfinished(@TempDir Path folder) throws IOException {
    assertThatThrownBy(() -> Opened.of(save(raw(5), folder))).hasMessageContaining("segments");
    Opened cut = Opened.of(save(raw(4).position(44 + 20 * 100 + 3), folder));
    assertThat(cut.header().samples()).isEqualTo(100);
    assertThat(cut.unfinished()).isTrue();
  }
}
