package org.eegflow.benchmarks;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.eegflow.dsp.filter.Butterworth;
import org.eegflow.dsp.filter.IirFilter;
import org.eegflow.dsp.filter.ZeroPhase;
import org.eegflow.dsp.internal.linalg.Mixing;
import org.eegflow.dsp.signal.Samples;
import org.eegflow.dsp.signal.Span;
import org.eegflow.dsp.spectrum.FrameSpectra;
import org.eegflow.dsp.spectrum.Periodogram;
import org.eegflow.dsp.spectrum.Taper;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** The numerical kernels, on the sizes that peers.py gives SciPy and NumPy. */
@State(Scope.Thread)
public class Kernels {
  private static final int RATE_HZ = 200;
  private static final int SAMPLES = 600 * RATE_HZ;

  private final float[][] signal = noise(19, SAMPLES);
  private final IirFilter[] filters = {
    notch(20), notch(60), notch(80), Butterworth.highpass(4, 0.5, RATE_HZ)
  };
  private final Periodogram periodogram = new Periodogram(Taper.hann(1600), RATE_HZ);
  private final FrameSpectra spectra =
      new FrameSpectra(periodogram, periodogram.binsBetween(0.5, 45), 224);
  private final double[][] matrix = new double[64][];
  private final float[][] sources = noise(64, 20_000);
  private final float[][] mixed = new float[64][20_000];

  public Kernels() {
    Arrays.setAll(matrix, row -> new Random(row).doubles(64).toArray());
  }

  /** The filters of the spectrogram recipe. */
  @Benchmark
  public float[][] filter() {
    return ZeroPhase.filtered(signal, List.of(new Span(0, SAMPLES)), filters);
  }

  @Benchmark
  public FrameSpectra.Frame[] spectrogram() {
    long[] starts = LongStream.iterate(0, at -> at + 1600 <= SAMPLES, at -> at + 400).toArray();
    return spectra.of(Samples.of(signal), IntStream.range(0, 19).toArray(), starts, true);
  }

  /** What ICA and ASR spend their time on. */
  @Benchmark
  public float[][] product() {
    Mixing.apply(matrix, sources, mixed);
    return mixed;
  }

  private static IirFilter notch(double hz) {
    return Butterworth.bandstop(2, hz - hz / 150, hz + hz / 150, RATE_HZ);
  }

  private static float[][] noise(int channels, int samples) {
    Random random = new Random(1);
    float[][] rows = new float[channels][samples];
    for (float[] row : rows) {
      for (int i = 0; i < samples; i++) {
        row[i] = (float) random.nextGaussian();
      }
    }
    return rows;
  }
}
