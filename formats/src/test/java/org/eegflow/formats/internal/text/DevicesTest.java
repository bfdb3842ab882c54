package org.eegflow.formats.internal.text;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.eegflow.dsp.signal.ChannelType;
import org.eegflow.dsp.signal.Event;
import org.eegflow.formats.Opened;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DevicesTest {
  @TempDir Path folder;

  private Opened open(String top, IntFunction<String> row) throws IOException {
    return Opened.of(
        Files.writeString(
            folder.resolve("a.csv"),
            IntStream.range(0, 300).mapToObj(row).collect(joining("\n", top, "\n"))));
  }

  private static String brainFlow(int row, int width) {
    return IntStream.range(1, width - 2)
            .mapToObj(column -> Integer.toString((row * column) % 17 + column))
            .collect(joining("\t", row % 256 + "\t", "\t"))
        + String.format(Locale.ROOT, "%.3f\t%d", 1.7e9 + row / 250.0, row == 125 ? 4 : 0);
  }

  @ParameterizedTest
  @CsvSource({"15,4", "24,8", "32,16", "8,5"})
  void brainFlowsCounterClockAndMarkerAreNoChannels(int width, int channels) throws IOException {
    Opened opened = open("", row -> brainFlow(row, width));
    assertThat(opened.header().channels())
        .hasSize(channels)
        .allMatch(c -> c.type() == ChannelType.EEG);
    assertThat(opened.rows()[0]).startsWith(1, 2, 3);
    assertThat(opened.header().rateHz()).isEqualTo(250);
    assertThat(opened.header().events()).containsExactly(new Event(0.5, 0, "4"));
    assertThat(opened.warned()).contains("BrainFlow");
  }

  @Test
  void emotivNamesItsColumnsInOneCellOfTheTitle() throws IOException {
    Opened opened =
        open(
            "title:t, sampling:128, subject:Quixley, labels:COUNTER INTERPOLATED AF3 T7 RAW_CQ GYROX MARKER TIME_STAMP_s TIME_STAMP_ms, chan:9, units:emotiv\n",
            row ->
                row % 129
                    + ",0,"
                    + (4200 + row % 7)
                    + ".5,4100.5,500,8000,"
                    + (row == 64 ? 3 : 0)
                    + ","
                    + row / 128
                    + ","
                    + row % 128 * 8);
    assertThat(opened.header().labels()).containsExactly("AF3", "T7");
    assertThat(opened.header().rateHz()).isEqualTo(128);
    assertThat(opened.header().gaps()).isEmpty();
    assertThat(opened.header().events()).containsExactly(new Event(0.5, 0, "3"));
    assertThat(opened.toString()).doesNotContain("Quixley");
  }
}
