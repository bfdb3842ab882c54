package org.eegflow.dsp.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.eegflow.dsp.signal.Span;
import org.eegflow.dsp.signal.Spans;
import org.junit.jupiter.api.Test;

class FirTest {
  private static final int SAMPLES = 9000;

  @Test
  void equalsTheDirectSumWithHeldEndsAndStaysInsideItsSpan() {
    Fir fir = Fir.kaiser(20, 30, 250);
    double[] taps = fir.taps();
    float[] in = noise();
    float[] out = in.clone();
    fir.apply(out, List.of(new Span(100, 5000)), Fir.Edge.HOLD, out);
    for (int t = 0; t < SAMPLES; t++) {
      double sum = 0;
      for (int k = 0; k < taps.length; k++) {
        sum += taps[k] * in[Math.max(100, Math.min(4999, t + taps.length / 2 - k))];
      }
      assertThat((double) out[t]).isCloseTo(t < 100 || t >= 5000 ? in[t] : sum, within(1e-6));
    }
  }

  @Test
  void theHilbertTransformerTurnsACosineIntoASine() {
    float[] row = new float[SAMPLES];
    for (int t = 0; t < SAMPLES; t++) {
      row[t] = (float) Math.cos(2 * Math.PI * 119 * t / 250);
    }
    Fir.hilbert(5, 250).apply(row, List.of(new Span(0, SAMPLES)), Fir.Edge.ODD, row);
    for (int t = 200; t < SAMPLES - 200; t++) {
      assertThat((double) row[t]).isCloseTo(Math.sin(2 * Math.PI * 119 * t / 250), within(0.002));
    }
  }

  @Test
  void zeroPhaseInBlocksEqualsFiltfiltOfEachSpan() {
    IirFilter filter = Butterworth.highpass(4, 5, 250);
    float[] row = Spans.join(noise(), Collections.nCopies(5, new Span(0, SAMPLES)));
    List<Span> spans = List.of(new Span(3, 4), new Span(10, 40_000), new Span(40_000, 40_007));
    float[] out = ZeroPhase.filtered(new float[][] {row}, spans, filter)[0];
    for (Span span : spans) {
      double[] whole =
          IntStream.range((int) span.start(), (int) span.end()).mapToDouble(t -> row[t]).toArray();
      filter.filtfilt(whole);
      for (int i = 0; i < whole.length; i++) {
        assertThat((double) out[(int) span.start() + i]).isCloseTo(whole[i], within(1e-6));
      }
    }
    assertThat(ZeroPhase.joined(new float[][] {row}, spans, filter)[0])
        .isEqualTo(Spans.join(out, spans));
  }

  private static float[] noise() {
    Random random = new Random(1);
    float[] row = new float[SAMPLES];
    for (int t = 0; t < SAMPLES; t++) {
      row[t] = (float) random.nextGaussian();
    }
    return row;
  }
}
