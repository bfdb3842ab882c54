package org.eegflow.dsp.spectrum;

import static org.eegflow.dsp.internal.Checks.require;

import java.util.Arrays;
import java.util.List;
import org.eegflow.dsp.filter.IirFilter;
import org.eegflow.dsp.signal.Span;
import org.jspecify.annotations.Nullable;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * The one-sided power density of a tapered segment, in squared units per hertz, as SciPy's {@code
 * periodogram} gives it with no detrending. Threads may share one.
 */
public final class Periodogram {
  private final double[] taper;
  private final double rateHz;
  private final double scale;
  private volatile @Nullable LaneSpectra lanes;
  private final DoubleFFT_1D fft;

  /** Segments are as long as the taper. */
  public Periodogram(double[] taper, double rateHz) {
    require(taper.length >= 2, "a spectrum needs at least 2 samples, got %s", taper.length);
    this.taper = taper.clone();
    this.rateHz = rateHz;
    double energy = 0;
    for (double weight : taper) {
      energy += weight * weight;
    }
    scale = 2 / (rateHz * energy);
    fft = new DoubleFFT_1D(taper.length);
  }

  public int length() {
    return taper.length;
  }

  /** How many frequencies there are, from 0 to Nyquist. */
  public int bins() {
    return taper.length / 2 + 1;
  }

  public double hz(int bin) {
    return bin * rateHz / taper.length;
  }

  double weight(int sample) {
    return taper[sample];
  }

  /** From a squared magnitude to a density, at the bins between 0 and Nyquist. */
  double scale() {
    return scale;
  }

  /** The bins from {@code lowHz} to {@code highHz}, both included. */
  public Span binsBetween(double lowHz, double highHz) {
    double perHz = taper.length / rateHz;
    long first = Math.min(bins(), Math.max(0, (long) Math.ceil(lowHz * perHz - 1e-9)));
    long last = Math.min(bins() - 1, (long) Math.floor(highHz * perHz + 1e-9));
    return new Span(first, Math.max(first, last + 1));
  }

  /**
   * The densities at some bins of segments as long as the taper, each after any filters have run
   * over it forward and backward. Eight take about as long as two by themselves.
   *
   * @hidden
   */
  public double[][] densities(float[][] segments, List<IirFilter> filters, Span bins) {
    double[][] densities = new double[segments.length][];
    if (!LaneSpectra.supports(length())) {
      double[][] rows = IirFilter.filtered(filters, segments);
      Arrays.setAll(
          densities,
          i -> Arrays.copyOfRange(density(rows[i], 0), (int) bins.start(), (int) bins.end()));
      return densities;
    }
    LaneSpectra made = lanes;
    if (made == null) {
      made =
          new LaneSpectra(
              this, new Span(0, bins()), new AreaMean(bins(), 1), FrameSpectra.fastestKernels());
      lanes = made;
    }
    for (int group = 0; group * Kernels.LANES < segments.length; group++) {
      made.densities(segments, group, filters, bins, densities);
    }
    return densities;
  }

  /** The density at every bin, of the segment that starts at {@code from}. */
  public double[] density(double[] signal, int from) {
    int n = taper.length;
    double[] packed = new double[n];
    for (int i = 0; i < n; i++) {
      packed[i] = signal[from + i] * taper[i];
    }
    fft.realForward(packed);
    double[] density = new double[bins()];
    for (int bin = 1; 2 * bin + 1 < n; bin++) {
      density[bin] =
          (packed[2 * bin] * packed[2 * bin] + packed[2 * bin + 1] * packed[2 * bin + 1]) * scale;
    }
    // JTransforms keeps a part of the last bin where the first has no imaginary part.
    density[0] = packed[0] * packed[0] * scale / 2;
    density[n / 2] =
        n % 2 == 0
            ? packed[1] * packed[1] * scale / 2
            : (packed[n - 1] * packed[n - 1] + packed[1] * packed[1]) * scale;
    return density;
  }
}
