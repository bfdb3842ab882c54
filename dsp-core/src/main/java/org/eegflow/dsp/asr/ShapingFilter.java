package org.eegflow.dsp.asr;

import java.util.Arrays;
import org.eegflow.dsp.internal.linalg.Block;

/** Runs ASR's causal filter over all channels, and remembers where it stopped. */
final class ShapingFilter {
  private final YuleWalker design;
  private final double[][] delays;

  ShapingFilter(YuleWalker design, int channels) {
    this.design = design;
    delays = new double[channels][YuleWalker.ORDER];
  }

  ShapingFilter copy() {
    ShapingFilter copy = new ShapingFilter(design, delays.length);
    Arrays.setAll(copy.delays, channel -> delays[channel].clone());
    return copy;
  }

  void reset() {
    Arrays.stream(delays).forEach(state -> Arrays.fill(state, 0));
  }

  /**
   * Filters {@code count} samples into the rows of {@code frames}, starting at row {@code frame}.
   */
  void run(float[][] rows, int from, int count, Block frames, int frame) {
    for (int channel = 0; channel < rows.length; channel++) {
      run(
          rows[channel],
          from,
          count,
          delays[channel],
          frames.values(),
          frame * frames.stride() + channel,
          frames.stride());
    }
  }

  private void run(
      float[] row, int from, int count, double[] z, double[] out, int first, int stride) {
    double[] b = design.b();
    double[] a = design.a();
    for (int t = 0; t < count; t++) {
      double x = row[from + t];
      double y = Math.fma(b[0], x, z[0]);
      for (int i = 1; i < YuleWalker.ORDER; i++) {
        z[i - 1] = Math.fma(-a[i], y, Math.fma(b[i], x, z[i]));
      }
      z[YuleWalker.ORDER - 1] = Math.fma(-a[YuleWalker.ORDER], y, b[YuleWalker.ORDER] * x);
      out[first + t * stride] = y;
    }
  }
}
