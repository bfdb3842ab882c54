package org.eegflow.cleaning;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.ChannelType;
import org.eegflow.dsp.signal.Gap;
import org.eegflow.dsp.signal.Header;
import org.eegflow.pipeline.Json;
import org.eegflow.pipeline.StepHarness;
import org.eegflow.pipeline.message.Result;
import org.eegflow.pipeline.step.Signal;
import org.eegflow.pipeline.step.StepContext;
import org.junit.jupiter.api.Test;

class RemovalExcerptsTest {
  private static final int RATE = 100;
  private static final Header PAIR = StepHarness.header(RATE, 100 * RATE, "C3", "C4");

  private boolean resumed;

  /** What a change to seeded noise publishes for the report. */
  private List<JsonNode> excerpts(Header header, Consumer<float[][]> change) throws IOException {
    List<Object> published = new ArrayList<>();
    StepContext context =
        (StepContext)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {StepContext.class},
                (proxy, method, arguments) ->
                    switch (method.getName()) {
                      case "fileStem" -> "eyes-2";
                      case "noted" -> resumed ? Optional.of(new double[0]) : Optional.empty();
                      default -> published.add(arguments[0]);
                    });
    float[][] rows = StepHarness.noise(header.channels().size(), (int) header.samples(), 1);
    new Workpiece("eyes", new Signal(header, rows), context).change(() -> change.accept(rows));
    List<JsonNode> excerpts = new ArrayList<>();
    for (Object result : published) {
      if (result instanceof Result.Attachment file) {
        excerpts.add(Json.read(new String(file.content(), UTF_8)));
      }
    }
    return excerpts;
  }

  private static List<Double> all(List<JsonNode> excerpts, String field) {
    return excerpts.stream().map(excerpt -> excerpt.path(field).asDouble()).toList();
  }

  /** The highest value of a packed trace, above its median. */
  private static double peak(JsonNode trace) {
    byte[] codes = Base64.getDecoder().decode(trace.path("codes").asText());
    int top = IntStream.range(0, codes.length).map(i -> codes[i]).max().orElseThrow();
    return trace.path("knee").asDouble() * Math.sinh(top * trace.path("step").asDouble());
  }

  @Test
  void theThreeLargestPlacesAreShownAndNoneTwice() throws IOException {
    List<JsonNode> excerpts =
        excerpts(
            PAIR,
            rows -> {
              rows[0][150] -= 200;
              rows[1][5050] -= 500;
              rows[1][5250] -= 400;
              rows[0][7050] -= 100;
              rows[0][9950] -= 300;
            });

    assertThat(all(excerpts, "at")).containsExactly(50.0, 99.0, 1.0);
    assertThat(all(excerpts, "onset")).containsExactly(46.0, 90.0, 0.0);
    JsonNode largest = excerpts.get(0);
    assertThat(largest.path("step").asText()).isEqualTo("eyes-2");
    assertThat(largest.path("channel").asText()).isEqualTo("C4");
    // One sample of 100, about its mean, in one channel of two. 0.01 µV covers float32.
    assertThat(largest.path("rms").asDouble())
        .isCloseTo(500 * Math.sqrt(0.99 / 100 / 2), within(0.01));
    assertThat(peak(largest.at("/traces/0/taken"))).isZero();
    assertThat(peak(largest.at("/traces/1/taken"))).isCloseTo(500, within(0.01));
    assertThat(peak(largest.at("/traces/1/before"))).as("the noise alone").isBetween(10.0, 100.0);
  }

  @Test
  void anExcerptStopsAtAGapAndIsTimedAfterIt() throws IOException {
    Header header = PAIR.edit().gaps(List.of(new Gap(2000, 7), new Gap(2350, 5))).build();
    List<JsonNode> excerpts =
        excerpts(
            header,
            rows -> {
              rows[0][2340] -= 300;
              rows[0][1990] -= 100;
            });

    assertThat(all(excerpts, "onset")).containsExactly(27.0, 10.0);
    assertThat(all(excerpts, "duration")).containsExactly(3.5, 10.0);
  }

  @Test
  void aRemovedOffsetDoesNotHideASmallRemoval() throws IOException {
    List<JsonNode> excerpts =
        excerpts(
            PAIR,
            rows -> {
              IntStream.range(0, 20 * RATE).forEach(t -> rows[0][t] -= 10_000);
              rows[1][6050] -= 5;
            });

    assertThat(all(excerpts, "at")).startsWith(60.0);
  }

  @Test
  void theChannelThatLostMostAndTheHeartsLeadAreAlwaysDrawn() throws IOException {
    List<Channel> channels = new ArrayList<>();
    IntStream.range(0, 40).forEach(row -> channels.add(Channel.eeg("E" + row)));
    channels.add(Channel.eeg("EKG").withType(ChannelType.ECG));
    Header header = Header.of(RATE, 20 * RATE, channels).build();
    for (int row : IntStream.range(0, 40).toArray()) {
      JsonNode traces = excerpts(header, rows -> rows[row][50] -= 100).get(0).path("traces");
      assertThat(traces.findValuesAsText("label"))
          .contains("E" + row)
          .endsWith("EKG")
          .hasSizeLessThanOrEqualTo(25);
    }
  }

  @Test
  void nothingIsPublishedWithoutAChangeOrOnTheWayBackToAReview() throws IOException {
    assertThat(excerpts(PAIR, rows -> {})).isEmpty();
    resumed = true;
    assertThat(excerpts(PAIR, rows -> rows[0][50] -= 100)).isEmpty();
  }
}
