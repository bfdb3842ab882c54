package org.eegflow.dsp.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.eegflow.dsp.signal.Samples;
import org.eegflow.dsp.signal.Span;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The literal values are SciPy 1.17.1's for {@link #signal}, at 200 Hz unless stated. */
class FilterTest {
  private static final int[] PLACES = {0, 1, 700, 1998, 1999};

  /** In uV, where samples of up to 100 uV pass through float32. */
  private static final double FLOAT32 = 2e-5;

  /** {@code sosfiltfilt} with a padlen of three times the poles, then {@code sosfilt}. */
  @ParameterizedTest
  @CsvSource({
    "lowpass, 4, 30, 30, 49.989439299 45.118312783 31.286296119 39.419813899 38.417114998, 0.928150531 5.880713911 38.380048080 35.173087015 36.032638848",
    "lowpass, 3, 30, 30, 50.011697489 44.959028877 31.278288275 39.731095782 38.332617532, 2.476649818 12.203610426 37.065205819 35.192270044 38.741966831",
    "highpass, 4, 0.5, 0.5, 0.645409042 -11.038541233 -20.117248700 4.277314280 -5.734486218, 48.984274360 35.489249163 -35.916521512 12.237030630 2.294629968",
    "highpass, 1, 2, 2, -2.149704858 -14.082101324 -12.191006476 1.288380481 -9.493643227, 48.476562645 34.157172316 -25.912574082 11.358908637 0.834745699",
    "bandpass, 3, 0.5, 70, 2.663647573 -11.006523313 -19.657651404 1.244676574 -10.714473851, 18.390736962 47.382682000 -37.165187685 8.316649797 5.616573136",
    "bandpass, 5, 8, 12, 0.138548403 -0.841344898 -3.545916317 0.006623146 -0.000893435, 0.000040212 0.000398397 0.572850402 -0.000438767 0.000216251",
    "bandstop, 2, 59.6, 60.4, 48.870934183 41.966106316 28.275627753 40.089605006 42.486164416, 49.119271926 38.142722819 37.526205286 37.870587234 45.494737555",
    "bandstop, 3, 1, 90, 51.979705452 52.054094325 46.271593166 58.510423901 58.558673723, 0.187810051 -0.673828280 47.934055196 64.739993871 64.489143169"
  })
  void filtersAsSciPyDoes(
      String kind, int order, double low, double high, String zeroPhase, String causal) {
    IirFilter filter =
        switch (kind) {
          case "lowpass" -> Butterworth.lowpass(order, high, 200);
          case "highpass" -> Butterworth.highpass(order, low, 200);
          case "bandpass" -> Butterworth.bandpass(order, low, high, 200);
          default -> Butterworth.bandstop(order, low, high, 200);
        };
    assertThat(filter.gainAt(low)).isCloseTo(Math.sqrt(0.5), within(1e-9));
    assertThat(filter.gainAt(high)).isCloseTo(Math.sqrt(0.5), within(1e-9));

    double[] both = signal(2000);
    filter.filtfilt(both);
    assertThat(IntStream.of(PLACES).mapToDouble(i -> both[i]).toArray())
        .containsExactly(numbers(zeroPhase), within(1e-8));

    BlockFilter blocks = new BlockFilter(List.of(filter), new int[] {0});
    float[] forward =
        blocks
            .causal(
                Samples.of(floats(2000)), new Span(0, 2000), false, new double[blocks.stateSize()])[
            0];
    assertThat(at(forward, PLACES)).containsExactly(numbers(causal), within(FLOAT32));
  }

  @ParameterizedTest
  @CsvSource({
    "200, 100, ZEROS, 1000, 32.737093 44.454434 80.446069 33.360988 48.279065",
    "256, 200, ZEROS, 1563, 44.623841 36.504833 78.586109 51.760054 22.515905",
    "200, 500, ZEROS, 5000, 50.032526 53.667594 67.908307 31.202722 14.045227",
    "256, 200, EDGE, 1563, 50.077347 34.708001 78.586109 47.864029 37.104486"
  })
  void resamplesAsResamplePolyDoes(
      double fromHz, double toHz, Resampler.Padding padding, int length, String expected) {
    Resampler resampler = Resampler.between(fromHz, toHz);
    assertThat(resampler.outputLength(2000)).isEqualTo(length);
    float[] out =
        resampler.resample(
            Samples.of(floats(2000)), 0, new Span(0, 2000), new Span(0, length), padding);
    assertThat(at(out, 0, 1, 700, length - 2, length - 1))
        .containsExactly(numbers(expected), within(FLOAT32));
  }

  @Test
  void blocksEqualTheWholeSignal() {
    IirFilter notch = Butterworth.bandstop(2, 19.87, 20.13, 200);
    IirFilter highpass = Butterworth.highpass(4, 0.5, 200);
    double[] whole = signal(150_000);
    float[][] rows = floats(whole.length);
    Arrays.setAll(whole, i -> rows[0][i]);
    notch.filtfilt(whole);
    highpass.filtfilt(whole);
    float[] streamed =
        ZeroPhase.filtered(rows, List.of(new Span(0, whole.length)), notch, highpass)[0];
    assertThat(
            IntStream.range(0, whole.length)
                .mapToDouble(i -> Math.abs(streamed[i] - whole[i]))
                .max()
                .orElseThrow())
        .isLessThan(FLOAT32);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void vectorAndScalarSectionsGiveTheSameBits(int sections) {
    double[] coefficients = Butterworth.bandpass(sections, 1, 40, 250).passes().get(0);
    double[] scalar = new Random(1).doubles(8 * 500).toArray();
    double[] vector = scalar.clone();
    double[] scalarState = new double[16 * sections];
    double[] vectorState = new double[16 * sections];
    Sections.run(coefficients, scalarState, 0, scalar, 8 * 499, 500, -8);
    VectorSections.run(coefficients, vectorState, 0, vector, 8 * 499, 500, -8);
    assertThat(vector).isEqualTo(scalar);
    assertThat(vectorState).isEqualTo(scalarState);
  }

  @Test
  void refusesACutoffAboveNyquist() {
    assertThatThrownBy(() -> Butterworth.lowpass(4, 120, 200))
        .hasMessageContaining("below Nyquist (100 Hz), got 120 Hz");
  }

  private static double[] signal(int length) {
    return IntStream.range(0, length)
        .mapToDouble(
            n ->
                40
                    + 30 * Math.sin(0.05 * n)
                    + 10 * Math.cos(1.9 * n)
                    + 0.01 * n
                    + 5 * Math.sin(2e-4 * n * n))
        .toArray();
  }

  private static float[][] floats(int length) {
    double[] signal = signal(length);
    float[] row = new float[length];
    for (int i = 0; i < length; i++) {
      row[i] = (float) signal[i];
    }
    return new float[][] {row};
  }

  private static double[] at(float[] values, int... places) {
    return IntStream.of(places).mapToDouble(i -> values[i]).toArray();
  }

  private static double[] numbers(String text) {
    return Arrays.stream(text.split(" ")).mapToDouble(Double::parseDouble).toArray();
  }
}
