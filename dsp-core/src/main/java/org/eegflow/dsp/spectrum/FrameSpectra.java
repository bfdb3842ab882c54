package org.eegflow.dsp.spectrum;

import static org.eegflow.dsp.internal.Checks.require;
import static org.eegflow.dsp.spectrum.Kernels.LANES;

import java.util.Arrays;
import org.eegflow.dsp.internal.Parallel;
import org.eegflow.dsp.internal.Simd;
import org.eegflow.dsp.signal.Samples;
import org.eegflow.dsp.signal.Span;
import org.jspecify.annotations.Nullable;

/**
 * The columns of a spectrogram: the periodograms of frames, in dB. It is fastest for even lengths
 * with no prime factor above 5. A frame that holds a NaN is all NaN. Threads may share one.
 */
public final class FrameSpectra {
  private final Periodogram periodogram;
  private final Span bins;
  private final AreaMean frequencies;
  private final @Nullable LaneSpectra lanes;

  /**
   * One frame of every channel.
   *
   * @param decibels channels x bins; empty unless asked for
   * @param column channels x pixels, each the area mean of the bins under it
   */
  public record Frame(float[][] decibels, float[][] column) {}

  /** Keeps some bins of a periodogram, and resizes them to a column of pixels. */
  public FrameSpectra(Periodogram periodogram, Span bins, int pixels) {
    this(periodogram, bins, pixels, fastestKernels());
  }

  FrameSpectra(Periodogram periodogram, Span bins, int pixels, Kernels kernels) {
    this.periodogram = periodogram;
    this.bins = bins;
    frequencies = new AreaMean((int) bins.length(), pixels);
    lanes =
        LaneSpectra.supports(periodogram.length())
            ? new LaneSpectra(periodogram, bins, frequencies, kernels)
            : null;
  }

  static Kernels fastestKernels() {
    return Simd.AVAILABLE ? new VectorKernels() : new ScalarKernels();
  }

  /** The frames of some rows that start at the given samples, which must rise. */
  public Frame[] of(Samples source, int[] rows, long[] starts, boolean withDecibels) {
    Frame[] frames = new Frame[starts.length];
    for (int i = 0; i < frames.length; i++) {
      require(i == 0 || starts[i] >= starts[i - 1], "the starts of frames must rise");
      frames[i] = new Frame(new float[withDecibels ? rows.length : 0][], new float[rows.length][]);
    }
    long values = (long) rows.length * starts.length * periodogram.length();
    LaneSpectra fast = lanes;
    if (fast == null) {
      Parallel.forEach(
          rows.length, values, channel -> transform(source, rows, channel, starts, frames));
    } else {
      Parallel.forEach(
          (rows.length + LANES - 1) / LANES,
          values,
          group -> fast.transform(source, rows, group * LANES, starts, frames));
    }
    return frames;
  }

  private void transform(Samples source, int[] rows, int channel, long[] starts, Frame[] frames) {
    float[] samples = new float[periodogram.length()];
    double[] signal = new double[samples.length];
    for (int i = 0; i < starts.length; i++) {
      source.copy(rows[channel], starts[i], samples, samples.length);
      Arrays.setAll(signal, k -> samples[k]);
      double[] density = periodogram.density(signal, 0);
      float[] decibels = new float[(int) bins.length()];
      for (int k = 0; k < decibels.length; k++) {
        decibels[k] = (float) Decibels.of(density[(int) bins.start() + k]);
      }
      frames[i].column()[channel] = frequencies.resize(decibels);
      if (frames[i].decibels().length > 0) {
        frames[i].decibels()[channel] = decibels;
      }
    }
  }
}
