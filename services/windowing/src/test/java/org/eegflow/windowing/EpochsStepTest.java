package org.eegflow.windowing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.eegflow.pipeline.StepHarness.header;
import static org.eegflow.pipeline.StepHarness.recipe;
import static org.eegflow.pipeline.StepHarness.run;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.eegflow.dsp.signal.BadSegment;
import org.eegflow.dsp.signal.Event;
import org.eegflow.dsp.signal.Gap;
import org.eegflow.dsp.signal.Header;
import org.eegflow.pipeline.StepHarness.Run;
import org.eegflow.pipeline.message.Outcome;
import org.eegflow.pipeline.message.Result;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EpochsStepTest {
  private static final Header PLAIN = header(100, 1000, "Cz");

  /** Each sample holds its number, counted from 1. */
  private static float[][] ramp() {
    float[][] rows = new float[1][1000];
    for (int i = 0; i < 1000; i++) {
      rows[0][i] = i + 1;
    }
    return rows;
  }

  private static Header withEvents(double... onsets) {
    return PLAIN
        .edit()
        .events(Arrays.stream(onsets).mapToObj(onset -> new Event(onset, 0, "S  1")).toList())
        .build();
  }

  private static List<Integer> firstSamples(Run run) {
    return run.all(Result.Epoch.class).stream()
        .sorted(Comparator.comparingInt(Result.Epoch::number))
        .map(epoch -> (int) epoch.rows()[0][0])
        .toList();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 33, 1000})
  void epochsKeepTheOrderOfTheirEventsAcrossRestarts(int chunk) {
    Run run =
        run(recipe("epochs: {events: S 1}"), withEvents(5, 0.2, 5.1, 9.2), ramp(), chunk, true);
    assertThat(firstSamples(run)).containsExactly(481, 1, 491, 901);
    assertThat(run.all(Result.Epoch.class))
        .allMatch(
            epoch ->
                epoch.count() == 4
                    && epoch.rows()[0].length == 100
                    && epoch.startSeconds() == -0.2);
    assertThat(run.rows()).isDeepEqualTo(ramp());
    assertThat(run.warnings()).isEmpty();
  }

  @Test
  void matlabIndexingPutsEvenTimesFirstAndThenTheTable() {
    Event row = new Event(4.99, 0, "A", "IGT.csv", Map.of("balance", "2100"));
    Header input = PLAIN.edit().events(List.of(new Event(3, 0, "own"), row)).build();
    Run run =
        run(
            "epochs: {table: IGT.csv, expect: 200, count: 3, from: 2s, to: 7s, before: 1s, after: 1s, indexing: matlab}",
            input,
            ramp());
    // t - 99 for t = 200, 450, 700 and 500.
    assertThat(firstSamples(run)).containsExactly(101, 351, 601, 401);
    assertThat(run.header().epochs().epochs().get(3).event()).isEqualTo(row);
    assertThat(run.warnings())
        .containsExactly("IGT.csv is short: it has 1 event, and 200 were expected");
  }

  @Test
  void epochsAtEdgesGapsAndBadSegmentsAreDroppedOrFlagged() {
    Header input =
        withEvents(0.19, 2.5, 4, 6, 8.5, 11.21, 99)
            .edit()
            .gaps(List.of(new Gap(300, 2)))
            .badSegments(List.of(new BadSegment(9, 0.1, "muscle")))
            .build();
    Run run = run("epochs", input, ramp());
    assertThat(firstSamples(run)).containsExactly(381);
    assertThat(run.warnings())
        .containsExactly(
            "dropped 3 epochs outside the recording: S  1 at 0.19 s, S  1 at 11.21 s, S  1 at 99 s",
            "dropped 1 epoch touching a bad segment: S  1 at 8.5 s",
            "dropped 2 epochs touching a gap: S  1 at 2.5 s, S  1 at 4 s");
    assertThat(run("epochs: {bad-segments: flag}", input, ramp()).all(Result.Epoch.class))
        .map(Result.Epoch::flag)
        .containsExactly("", "bad segment: muscle");
  }

  @Test
  void theBaselineMeanIsSubtracted() {
    float[] row =
        run("epochs: {baseline: [-200ms, 0s]}", withEvents(5), ramp())
            .all(Result.Epoch.class)
            .get(0)
            .rows()[0];
    assertThat(row).startsWith(-9.5f, -8.5f).endsWith(89.5f);
  }

  @ParameterizedTest
  @ValueSource(longs = {1000, Header.LIVE})
  void evenEpochsKeepToElapsedTimeInFilesAndFeeds(long samples) {
    Header input = PLAIN.edit().samples(samples).gaps(List.of(new Gap(450, 1))).build();
    Run run = run(recipe("epochs: {every: 2s}"), input, ramp(), 70, true);
    assertThat(firstSamples(run)).containsExactly(1, 201, 501, 701);
    assertThat(run.all(Result.Epoch.class))
        .map(epoch -> epoch.event().onset())
        .containsExactly(0.0, 2.0, 6.0, 8.0);
    assertThat(run.warnings()).singleElement().asString().contains("dropped 1", "gap");
  }

  @Test
  void mistakesAreExplained() {
    assertThat(run("epochs: {events: go}", withEvents(5), ramp()).outcome().reason())
        .contains("no event labelled 'go'", "its labels are S 1");
    assertThat(run("epochs", PLAIN, ramp()).outcome().reason()).contains("has no events", "every");
    assertThat(run("epochs", withEvents(50), ramp()).outcome().state())
        .isEqualTo(Outcome.State.SKIPPED);
    assertThatThrownBy(() -> recipe("epochs: {baseline: [-1s, 0s]}"))
        .hasMessageContaining("inside the epoch");
    assertThatThrownBy(() -> recipe("epochs: {before: -200ms, after: 100ms}"))
        .hasMessageContaining("counts backwards");
  }
}
