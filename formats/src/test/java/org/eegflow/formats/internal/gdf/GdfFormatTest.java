package org.eegflow.formats.internal.gdf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import org.eegflow.dsp.signal.Event;
import org.eegflow.dsp.signal.Gap;
import org.eegflow.dsp.signal.Header;
import org.eegflow.formats.Opened;
import org.eegflow.formats.ReaderContract;
import org.eegflow.formats.internal.binary.Bytes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GdfFormatTest extends ReaderContract {
  private static final long NOON_2000_01_01 = (730_486L << 32) + (1L << 31);

  /** Channels of int16, int24 and float64, in one-second records. */
  private static Bytes gdf(String version) {
    boolean old = version.startsWith("1");
    Bytes file = new Bytes().text(0, "GDF " + version).text(8, PATIENT).text(88, PATIENT);
    file.put(184, 8, old ? 1024 : 4).put(236, 8, 3).put(252, 4, 3);
    file.put(244, 8, version.equals("2.51") ? Double.doubleToLongBits(1) : (1L << 32) + 1);
    if (old) {
      file.text(168, "2000010112000000");
    } else {
      file.put(168, 8, NOON_2000_01_01);
    }
    for (int i = 0; i < 3; i++) {
      file.text(256 + 16 * i, LABELS.get(i));
      if (old) {
        file.text(256 + 96 * 3 + 8 * i, "mV");
      } else {
        file.put(256 + 102 * 3 + 2 * i, 2, 4274);
      }
      long[] range = {-1, 1, -320, 320};
      for (int field = 0; field < 4; field++) {
        long value =
            old && field >= 2 ? range[field] : Double.doubleToLongBits((double) range[field]);
        file.put(256 + (104 + 8 * field) * 3 + 8 * i, 8, value);
      }
      file.put(256 + 216 * 3 + 4 * i, 4, 100)
          .put(256 + 220 * 3 + 4 * i, 4, new int[] {3, 279, 17}[i]);
    }
    file.resize(1024);
    for (int i = 0; i < 900; i++) {
      int channel = i / 100 % 3;
      int value = steps(channel, i / 300 * 100 + i % 100);
      file.add(new int[] {2, 3, 8}[channel], channel == 2 ? Double.doubleToLongBits(value) : value);
    }
    return file;
  }

  /** A pause of 21,598 s after 2 s, then an event of 0.1 s half a second later. */
  private static Bytes paused() {
    Bytes file = gdf("2.51").add(1, 7).add(3, 2).add(4, Float.floatToIntBits(100));
    file.add(4, 201).add(4, 251).add(2, 0x7FFE).add(2, 769).add(4, 0).add(4, 0).add(4, 10);
    return file.add(8, NOON_2000_01_01 + (1L << 30)).add(8, 0);
  }

  @Override
  protected Path write(Path folder) throws IOException {
    return paused().write(folder.resolve("a.gdf"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"1.25", "2.10", "2.51"})
  void everyVersionGivesTheSameSignalAndStart(String version, @TempDir Path folder)
      throws IOException {
    Opened opened = Opened.of(gdf(version).write(folder.resolve("a.gdf")));
    assertThat(opened.rows()).isDeepEqualTo(expected());
    assertThat(opened.header().rateHz()).isEqualTo(100);
    assertThat(opened.header().startTime()).isEqualTo("2000-01-01T12:00:00");
  }

  @Test
  void aNewSegmentIsAGapThatLaterEventsCount(@TempDir Path folder) throws IOException {
    Header header = Opened.of(write(folder)).header();
    assertThat(header.gaps()).containsExactly(new Gap(200, 21_598));
    assertThat(header.events()).containsExactly(new Event(21_600.5, 0.1, "769"));
  }

  @Test
  void anEventTableThatClaimsTooMuchCostsOnlyItsEvents(@TempDir Path folder) throws IOException {
    Opened opened =
        Opened.of(gdf("1.25").add(4, 3).add(4, 0xFFFF_FFFFL).write(folder.resolve("a.gdf")));
    assertThat(opened.rows()).isDeepEqualTo(expected());
    assertThat(opened.warned()).contains("event table");
  }

  @Test
  void tooManyChannelsAreRefusedWithTheLimit(@TempDir Path folder) throws IOException {
    Path file = gdf("1.25").put(252, 4, 2_000_000_000).write(folder.resolve("a.gdf"));
    assertThatThrownBy(() -> Opened.of(file)).hasMessageContaining("limit is 10000");
  }
}
