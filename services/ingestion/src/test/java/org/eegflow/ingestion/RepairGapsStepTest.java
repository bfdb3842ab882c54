package org.eegflow.ingestion;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.eegflow.dsp.signal.Gap;
import org.eegflow.dsp.signal.Header;
import org.eegflow.pipeline.StepHarness;
import org.eegflow.pipeline.message.Outcome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RepairGapsStepTest {
  private static final float X = Float.NaN;

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 9})
  void drawsLinesBetweenGoodSamplesAndHoldsTheEnds(int chunk) {
    float[][] rows = {{X, X, 2, X, X, 8, 1, X, X}, {1, 2, 3, 4, X, X, X, 0, 5}};
    assertThat(run("missing-share: 1", 9, rows, chunk).rows())
        .isDeepEqualTo(new float[][] {{2, 2, 2, 4, 6, 8, 1, 1, 1}, {1, 2, 3, 4, 3, 2, 1, 0, 5}});
  }

  @Test
  void skipsOnlyBeyondTenSecondsOrATenth() {
    assertThat(run("", 100, missing(100, 10), 7).outcome()).isEqualTo(Outcome.DONE);
    Outcome run = run("", 200, missing(200, 11), 7).outcome();
    assertThat(run.state()).isEqualTo(Outcome.State.SKIPPED);
    assertThat(run.reason()).contains("Pz misses more than 10s in a row from 20 s");
    Outcome share = run("", 99, missing(99, 10), 7).outcome();
    assertThat(share.state()).isEqualTo(Outcome.State.SKIPPED);
    assertThat(share.reason()).contains("more than 10% of Pz");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 7, 100})
  void inALiveFeedALongRunBecomesAGap(int chunk) {
    float[][] rows = missing(100, 25);
    StepHarness.Run run = run("", Header.LIVE, rows, chunk);
    assertThat(run.gaps()).containsExactly(new Gap(20, 25));
    assertThat(run.rows()[0])
        .hasSize(75)
        .startsWith(Arrays.copyOf(rows[0], 20))
        .endsWith(Arrays.copyOfRange(rows[0], 45, 100));
  }

  private static float[][] missing(int samples, int count) {
    float[][] rows = StepHarness.noise(2, samples, 1);
    Arrays.fill(rows[1], 20, 20 + count, X);
    return rows;
  }

  private static StepHarness.Run run(String options, long samples, float[][] rows, int chunk) {
    return StepHarness.run(
        StepHarness.recipe("repair-gaps: {" + options + "}"),
        StepHarness.header(1, samples, "Cz", "Pz"),
        rows,
        chunk,
        true);
  }
}
