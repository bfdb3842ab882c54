package org.eegflow.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eegflow.dsp.SharedData;
import org.eegflow.dsp.signal.Header;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Real and made recordings give the values that other readers agreed on. */
class SharedRecordingsTest {

  @TestFactory
  Stream<DynamicTest> everyRecordingReadsAsExpected() throws IOException {
    return Stream.concat(listed("recordings"), listed("more-recordings"));
  }

  private static Stream<DynamicTest> listed(String folder) throws IOException {
    Path list = SharedData.path(folder + "/expected.json");
    return new ObjectMapper()
        .readTree(list.toFile())
        .valueStream()
        .map(
            entry ->
                DynamicTest.dynamicTest(
                    entry.get("file").asText(),
                    () -> check(list.resolveSibling(entry.get("file").asText()), entry)));
  }

  private static void check(Path file, JsonNode entry) throws IOException {
    ReadOptions options = new ReadOptions(entry.path("args").path(1).asDouble(Double.NaN));
    if (entry.hasNonNull("refuses")) {
      assertThatThrownBy(() -> Opened.of(file, options, 0))
          .as("%s", file)
          .isInstanceOfSatisfying(
              FormatException.class,
              e -> assertThat(e.problem()).containsIgnoringCase(entry.get("refuses").asText()));
      return;
    }
    Opened opened = Opened.of(file, options, entry.get("recording").asInt());
    try {
      checkHeader(opened, entry);
      checkEvents(opened, entry);
      for (JsonNode channel : entry.path("channels")) {
        checkChannel(opened, channel);
      }
    } catch (AssertionError e) {
      throw new AssertionError(file.getFileName() + ": " + e.getMessage(), e);
    }
  }

  private static void checkHeader(Opened opened, JsonNode entry) {
    Header header = opened.header();
    assertThat(opened.warned()).containsIgnoringCase(entry.path("warns").asText(""));
    assertThat(header.channels()).hasSize(entry.get("channelCount").asInt());
    if (entry.hasNonNull("samplingRate")) {
      assertThat(header.rateHz()).isCloseTo(entry.get("samplingRate").asDouble(), within(1e-6));
    }
    if (entry.hasNonNull("startTime")) {
      assertThat(header.startTime())
          .isCloseTo(
              LocalDateTime.parse(entry.get("startTime").asText()), within(1, ChronoUnit.MILLIS));
    }
    if (entry.hasNonNull("name")) {
      assertThat(opened.info().name()).isEqualTo(entry.get("name").asText());
    }
    if (!entry.has("epochs")) {
      assertThat(header.gaps()).hasSize(entry.path("gaps").size());
    }
    for (JsonNode gap : entry.path("gaps")) {
      assertThat(header.gaps())
          .anySatisfy(
              found -> {
                assertThat(found.sample()).isEqualTo(gap.get("sample").asLong());
                // Only a gap between two fitted clocks is no round number; the list gives it in
                // milliseconds.
                assertThat(found.seconds())
                    .isCloseTo(
                        gap.get("seconds").asDouble(),
                        within(opened.format().equals("XDF") ? 1e-3 : 0));
              });
    }
  }

  private static void checkEvents(Opened opened, JsonNode entry) {
    Header header = opened.header();
    if (entry.hasNonNull("eventCount")) {
      assertThat(header.events()).hasSize(entry.get("eventCount").asInt());
    }
    double oneSample = 1.01 / entry.path("samplingRate").asDouble(1000);
    for (JsonNode wanted : entry.path("events")) {
      double listed = wanted.get("onset").asDouble();
      // The list times BrainVision markers by stored sample, which leaves out pauses.
      double onset =
          opened.format().equals("BrainVision")
              ? header.timeline().secondsAt(Math.round(listed * header.rateHz()))
              : listed;
      assertThat(header.events())
          .as("%s", wanted)
          .anyMatch(
              event ->
                  event.label().equals(wanted.get("label").asText())
                      && Math.abs(event.onset() - onset) <= oneSample
                      && Math.abs(event.duration() - wanted.get("duration").asDouble())
                          <= oneSample);
    }
  }

  private static void checkChannel(Opened opened, JsonNode wanted) {
    StoredChannel stored = opened.info().channels().get(wanted.get("index").asInt());
    float[] row = opened.rows()[wanted.get("index").asInt()];
    if (wanted.hasNonNull("label")) {
      assertThat(stored.channel().originalLabel()).isEqualTo(wanted.get("label").asText());
    }
    assertThat(stored.channel().unit()).isEqualTo(wanted.get("unit").asText());
    assertThat(stored.rateHz() / wanted.get("samplingRate").asDouble()).isCloseTo(1, within(1e-4));
    assertThat(row.length).isEqualTo(wanted.get("samples").asInt());
    double[] values =
        IntStream.range(0, row.length).mapToDouble(i -> row[i]).filter(Double::isFinite).toArray();
    double mean = Arrays.stream(values).sum() / values.length;
    double variance =
        Arrays.stream(values).map(value -> (value - mean) * (value - mean)).sum() / values.length;
    // The list's own allowance, tightened for signals far below a microvolt.
    double slack = Math.min(1e-3, 1e-3 * wanted.get("std").asDouble() + 1e-9);
    BiConsumer<Double, JsonNode> close =
        (got, value) ->
            assertThat(got)
                .isCloseTo(value.asDouble(), within(slack + 1e-5 * Math.abs(value.asDouble())));
    close.accept(mean, wanted.get("mean"));
    // Rounding to float32 moves a deviation by up to half a step at the signal's offset, which
    // shows on a DC input that rests near 1 V.
    double std = wanted.get("std").asDouble();
    assertThat(Math.sqrt(variance))
        .isCloseTo(std, within(Math.max(slack + 1e-5 * std, Math.ulp((float) mean) / 2)));
    wanted
        .get("probe")
        .forEachEntry((at, value) -> close.accept((double) row[Integer.parseInt(at)], value));
  }
}
