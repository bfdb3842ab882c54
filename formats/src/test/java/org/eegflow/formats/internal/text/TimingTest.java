package org.eegflow.formats.internal.text;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.eegflow.dsp.signal.Gap;
import org.eegflow.formats.Opened;
import org.eegflow.formats.ReadOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TimingTest {
  @TempDir Path folder;

  private Opened open(String name, double askedHz, int rows, IntFunction<Object> stamp)
      throws IOException {
    String text =
        IntStream.range(0, rows)
            .mapToObj(i -> stamp.apply(i) + "," + i % 7 + ".5," + (i == 700 ? 3 : 0) + "\n")
            .collect(joining("", name + ",Cz,Marker\n", ""));
    return Opened.of(Files.writeString(folder.resolve("a.csv"), text), new ReadOptions(askedHz), 0);
  }

  private static String rounded(double seconds, int places) {
    return String.format(Locale.ROOT, "%." + places + "f", seconds);
  }

  @ParameterizedTest
  @CsvSource({"256,3", "512,3", "2048,3", "250,2", "1000,3", "173.61,9", "600,4"})
  void roundedTimesGiveTheRateAndNoGaps(double rateHz, int places) throws IOException {
    Opened opened = open("Time", Double.NaN, 4000, i -> rounded(i / rateHz, places));
    assertThat(opened.header().rateHz()).isEqualTo(rateHz);
    assertThat(opened.header().gaps()).isEmpty();
    assertThat(opened.header().labels()).containsExactly("Cz");
  }

  @Test
  void aJumpIsAGapAndLaterMarkersKeepTheirTime() throws IOException {
    Opened opened =
        open(
            "time (ms)",
            Double.NaN,
            1000,
            i -> 4 * (i + (i >= 300 ? 1 : 0) + (i >= 600 ? 500 : 0)));
    assertThat(opened.header().rateHz()).isEqualTo(250);
    assertThat(opened.header().gaps()).containsExactly(new Gap(300, 0.004), new Gap(600, 2));
    assertThat(opened.header().events().get(0).onset()).isCloseTo(4.804, within(1e-9));
  }

  @Test
  void burstsAndJitterAreNoGapsButAPauseAmongThemIs() throws IOException {
    Random random = new Random(1);
    Opened opened =
        open(
            "Timestamp",
            Double.NaN,
            10_000,
            i ->
                rounded(
                    1.7e9
                        + (i - i % 125) / 249.9
                        + (i >= 5000 ? 3 : 0)
                        + 0.01 * random.nextDouble(),
                    3));
    assertThat(opened.header().rateHz()).isEqualTo(250);
    assertThat(opened.header().gaps()).extracting(Gap::sample).containsExactly(5000L);
    assertThat(opened.header().gaps().get(0).seconds()).isCloseTo(3, within(0.02));
  }

  @Test
  void missingOrStrayStampsAreNoGaps() throws IOException {
    Opened opened =
        open(
            "t",
            Double.NaN,
            1000,
            i -> i == 0 || i == 400 ? "" : i == 500 ? "9" : rounded(i / 200.0, 3));
    assertThat(opened.header().rateHz()).isEqualTo(200);
    assertThat(opened.header().gaps()).isEmpty();
  }

  @Test
  void clockTimesRunOnPastMidnight() throws IOException {
    Opened opened =
        open(
            "time",
            Double.NaN,
            200,
            i -> (i < 100 ? "23:59:59." : "00:00:00.") + (i % 100 / 10) + i % 10);
    assertThat(opened.header().rateHz()).isEqualTo(100);
    assertThat(opened.header().gaps()).isEmpty();
  }

  @Test
  void aContradictedRateSaysWhichWasUsed() throws IOException {
    Opened opened = open("time", 256, 1000, i -> i / 500.0);
    assertThat(opened.header().rateHz()).isEqualTo(500);
    assertThat(opened.warned()).contains("500 Hz, which was used in place of --fs 256");
  }

  @Test
  void coarseTimesGiveOnlyAnEstimateWhichTheCallerMayOverrule() throws IOException {
    assertThat(open("seconds", Double.NaN, 600, i -> i / 200).warned()).contains("is an estimate");
    Opened told = open("seconds", 200, 600, i -> i / 200);
    assertThat(told.header().rateHz()).isEqualTo(200);
    assertThat(told.warned()).contains("but 200 Hz was used");
  }

  @Test
  void anIndexGivesNoRateButShowsRowsThatWereRemoved() throws IOException {
    assertThat(open("time", Double.NaN, 1000, i -> i).header().rateHz()).isNaN();
    assertThat(open("index", 100, 1000, i -> i < 400 ? i : i + 50).header().gaps())
        .containsExactly(new Gap(400, 0.5));
    assertThat(open("counter", 100, 1000, i -> i % 256).header().gaps()).isEmpty();
  }
}
