package org.eegflow.windowing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.LongStream;
import org.eegflow.dsp.signal.BadChannel;
import org.eegflow.dsp.signal.BadSegment;
import org.eegflow.dsp.signal.Header;
import org.eegflow.pipeline.StepHarness;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A sine of amplitude 10 has the power 50. From 15 to 30 s of 40 s, the signal is far louder. */
class BadTimeTest {
  private static final Header PLAIN = StepHarness.header(100, 4000, "Fz", "Cz");
  private static final Header MARKED =
      PLAIN
          .edit()
          .badSegments(List.of(new BadSegment(15, 10, "a"), new BadSegment(20, 10, "b")))
          .build();

  private static float[][] signal(double factorWhileBad) {
    float[] row = new float[4000];
    for (int t = 0; t < row.length; t++) {
      row[t] =
          (float)
              (10 * Math.sin(2 * Math.PI * t / 10) * (t >= 1500 && t < 3000 ? factorWhileBad : 1));
    }
    return new float[][] {row, row.clone()};
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "windows: {lengths: 10s}, band-power | @10s",
        "band-power: {every: 10s} | ''",
        "epochs: {every: 10s, bad-segments: flag}, band-power | ''"
      })
  void aSpanIsMeasuredWhereItIsGoodAndSaysHowMuchIsNot(String steps, String suffix) {
    StepHarness.Run run =
        StepHarness.run(StepHarness.recipe(steps), MARKED, signal(100), 333, true);
    assertThat(run.metric("alpha" + suffix, 2, "Cz")).isCloseTo(50, within(1e-3));
    assertThat(run.metric("alpha" + suffix, 3, "Cz")).isNaN();
    assertThat(
            LongStream.rangeClosed(1, 4)
                .mapToObj(span -> run.metric("bad-share" + suffix, span, "")))
        .containsExactly(0.0, 0.5, 1.0, 0.0);
  }

  @Test
  void aBadChannelHasNoPowerAndASoundRecordingNoShare() {
    StepHarness.Run run =
        StepHarness.run(
            "band-power",
            MARKED.edit().badChannels(List.of(new BadChannel("Fz", "c", false))).build(),
            signal(100));
    assertThat(run.metric("alpha", 0, "Fz")).isNaN();
    assertThat(run.metric("alpha", 0, "Cz")).isCloseTo(50, within(1e-3));
    assertThat(run.metric("bad-share", 0, "Fz")).isEqualTo(1);
    assertThat(run.metric("bad-share", 0, "")).isEqualTo(0.375);
    assertThat(StepHarness.run("band-power", PLAIN, signal(1)).metrics())
        .noneMatch(metric -> metric.name().equals("bad-share"));
  }

  @Test
  void aFeedThatStandsStillGivesNoNumber() {
    StepHarness.Run run =
        StepHarness.run(
            "band-power: {every: 5s}", PLAIN.edit().samples(Header.LIVE).build(), signal(0));
    assertThat(run.metric("alpha", 4, "Cz")).isNaN();
    assertThat(run.metric("bad-share", 4, "")).isEqualTo(1);
  }
}
