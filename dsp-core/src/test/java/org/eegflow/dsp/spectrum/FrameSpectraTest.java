package org.eegflow.dsp.spectrum;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.IntStream;
import org.eegflow.dsp.signal.Samples;
import org.eegflow.dsp.signal.Span;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FrameSpectraTest {
  private static final int[] ROWS = IntStream.range(0, 9).toArray();

  /** Every radix, and lengths that the lanes do not take. */
  @ParameterizedTest
  @ValueSource(ints = {2, 4, 6, 10, 45, 56, 120, 720, 1024, 1600})
  void equalsTheDefinitionWithEitherKernels(int length) {
    float[][] rows = new float[ROWS.length][5 * length];
    Random random = new Random(length);
    for (float[] row : rows) {
      for (int i = 0; i < row.length; i++) {
        row[i] = (float) (20 * random.nextGaussian());
      }
    }
    long[] starts = {1, 2 + length / 4, 3L * length};
    FrameSpectra.Frame[] vector = frames(rows, length, starts, new VectorKernels());
    FrameSpectra.Frame[] scalar = frames(rows, length, starts, new ScalarKernels());
    for (int i = 0; i < starts.length; i++) {
      assertThat(vector[i].decibels()).isDeepEqualTo(scalar[i].decibels());
      assertThat(vector[i].column()).isDeepEqualTo(scalar[i].column());
      int row = 8 - 3 * i;
      float[] expected = byDefinition(rows[row], (int) starts[i], length);
      // dB are stored as float32.
      assertThat(vector[i].decibels()[row]).containsExactly(expected, within(1e-5f));
      assertThat(vector[i].column()[row]).containsExactly(sevenths(expected), within(1e-4f));
    }
  }

  @Test
  void silenceIsMinus200DecibelsAndNanStaysInItsChannel() {
    float[][] rows = new float[ROWS.length][40];
    rows[1][7] = Float.NaN;
    float[][] column = frames(rows, 40, new long[] {0}, new VectorKernels())[0].column();
    assertThat(column[0]).containsOnly(-200f);
    assertThat(column[1][0]).isNaN();
  }

  private static FrameSpectra.Frame[] frames(
      float[][] rows, int length, long[] starts, Kernels kernels) {
    Periodogram periodogram = new Periodogram(Taper.hann(length), 200);
    return new FrameSpectra(periodogram, new Span(0, periodogram.bins()), 7, kernels)
        .of(Samples.of(rows), ROWS, starts, true);
  }

  private static float[] byDefinition(float[] row, int from, int n) {
    double[] hann =
        IntStream.range(0, n).mapToDouble(i -> Math.pow(Math.sin(Math.PI * i / n), 2)).toArray();
    double energy = IntStream.range(0, n).mapToDouble(i -> hann[i] * hann[i]).sum();
    float[] decibels = new float[n / 2 + 1];
    for (int k = 0; k < decibels.length; k++) {
      double re = 0;
      double im = 0;
      for (int i = 0; i < n; i++) {
        re += row[from + i] * hann[i] * Math.cos(2 * Math.PI * k * i / n);
        im += row[from + i] * hann[i] * Math.sin(2 * Math.PI * k * i / n);
      }
      int sides = k == 0 || 2 * k == n ? 1 : 2;
      decibels[k] = (float) (10 * Math.log10(sides * (re * re + im * im) / (200 * energy)));
    }
    return decibels;
  }

  /** Repeats each cell seven times, and takes the mean of each seventh. */
  private static float[] sevenths(float[] cells) {
    float[] pixels = new float[7];
    for (int i = 0; i < 7 * cells.length; i++) {
      pixels[i / cells.length] += cells[i / 7] / cells.length;
    }
    return pixels;
  }
}
