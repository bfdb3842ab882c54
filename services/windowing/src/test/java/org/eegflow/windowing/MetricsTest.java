package org.eegflow.windowing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.eegflow.pipeline.StepHarness.header;
import static org.eegflow.pipeline.StepHarness.noise;
import static org.eegflow.pipeline.StepHarness.recipe;
import static org.eegflow.pipeline.StepHarness.run;

import java.util.List;
import org.eegflow.dsp.signal.Gap;
import org.eegflow.dsp.signal.Header;
import org.eegflow.pipeline.StepHarness.Run;
import org.eegflow.pipeline.message.Result;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Expected powers are from SciPy 1.17.1: welch, periodogram, sosfiltfilt and trapezoid. */
class MetricsTest {
  private static final Header INPUT = header(256, 5000, "Cz");
  private static final String SECOND_EPOCH = "epochs: {every: 4s}, ";

  private static float[][] chirps() {
    float[][] rows = new float[1][5000];
    for (int i = 0; i < 5000; i++) {
      rows[0][i] = (float) ((i * i * 7 + i * 13) % 1009 / 10.0 + 50);
    }
    return rows;
  }

  /** Metrics travel as float32. */
  private static void assertPower(String steps, String name, long epoch, double expected) {
    assertThat(run(steps, INPUT, chirps()).metric(name, epoch, "Cz"))
        .isCloseTo(expected, withinPercentage(1e-4));
  }

  @Test
  void aSecondStepsMetricsAreMarked() {
    String steps = "band-power, band-power: {relative: true}";
    assertPower(steps, "alpha", 0, 48.47876988701928);
    assertPower(steps, "alpha#2", 0, 0.14692634289989925);
  }

  @Test
  void welchEqualsSciPyOverTheRecordingWindowsAndEpochs() {
    assertPower("band-power", "alpha", 0, 48.47876988701928);
    assertPower("band-power", "delta", 0, 39.70237042959984);
    assertPower("band-power: {relative: true}", "alpha", 0, 0.14692634289989925);
    assertPower(
        "windows: {lengths: [9s, 1h], align: start}, band-power",
        "alpha@9s",
        2,
        44.866798827436625);
    assertPower(SECOND_EPOCH + "band-power: {segment: 1.004s}", "alpha", 2, 37.919602670854694);
  }

  @Test
  void filteredPeriodogramsEqualSciPy() {
    String steps =
        SECOND_EPOCH
            + """
        band-power: {method: periodogram, bands: {
          fast: {range: [70, 128], filters: [{bandstop: [59.5, 60.5], order: 5},
            {bandstop: [119.5, 120.5], order: 5}, {bandpass: [70, 127], order: 5}]},
          slow: {range: [0.5, 16], filters: {bandpass: [0.5, 16], order: 5}}}}
        """
                .replace('\n', ' ');
    assertPower(steps, "fast", 2, 343.19447708195395);
    assertPower(steps, "slow", 2, 149.7217300173428);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "band-power: {segment: 1s}",
        "band-power: {every: 300ms, length: 2s, relative: true}",
        "windows: {lengths: [5s, 2s]}, band-power: {segment: 1s}",
        "epochs: {every: 1s}, band-power: {bands: {a: {range: [1, 9], filters: {highpass: 1}}}}"
      })
  void chunksAndRestartsChangeNothing(String steps) {
    Header input =
        header(100, 2000, "a", "b", "c").edit().gaps(List.of(new Gap(777, 0.37))).build();
    float[][] rows = noise(3, 2000, 1);
    List<Result.Metric> whole = run(recipe(steps), input, rows, 2000, false).metrics();
    assertThat(whole).isNotEmpty().allMatch(metric -> Double.isFinite(metric.value()));
    assertThat(run(recipe(steps), input, rows, 13, true).metrics()).isEqualTo(whole);
  }

  @Test
  void aLiveFeedGivesTheIntervalsOfAFileAndSkipsThoseAtAGap() {
    Header file = header(100, 800, "a").edit().gaps(List.of(new Gap(350, 100))).build();
    String steps = "band-power: {every: 1s, length: 2s, bands: alpha}";
    List<Result.Metric> live =
        run(recipe(steps), file.edit().samples(Header.LIVE).build(), noise(1, 800, 1), 10, true)
            .metrics();
    assertThat(live).map(Result.Metric::seconds).containsExactly(2.0, 3.0, 106.0, 107.0, 108.0);
    assertThat(live).map(Result.Metric::epoch).containsExactly(1L, 2L, 105L, 106L, 107L);
    assertThat(live).isEqualTo(run(steps, file, noise(1, 800, 1)).metrics());
  }

  @Test
  void bandsThatCannotBeMeasuredAreLeftOutOrRefused() {
    Run run = run("band-power", header(50, 5000, "Cz"), chirps());
    assertThat(run.metrics())
        .map(Result.Metric::name)
        .containsExactly("delta", "theta", "alpha", "beta");
    assertThat(run.warnings())
        .containsExactly(
            "beta (13 to 30 Hz) ends at Nyquist (25 Hz)",
            "gamma (30 to 45 Hz) is left out, as it lies above Nyquist (25 Hz)");
    assertThat(run("band-power: {bands: {thin: [10, 10.1]}}", INPUT, chirps()).outcome().reason())
        .contains("fewer than two frequencies");
    assertThatThrownBy(() -> recipe("band-power: {bands: {a: [13, 8]}}"))
        .hasMessageContaining("'a' must be two rising frequencies");
    assertThatThrownBy(
            () -> recipe("band-power: {bands: {a: {range: [1, 8], filters: {bandpas: [1, 8]}}}}"))
        .hasMessageContaining("did you mean 'bandpass'");
  }
}
