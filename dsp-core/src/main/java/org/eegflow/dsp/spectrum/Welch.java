package org.eegflow.dsp.spectrum;

import static org.eegflow.dsp.Checks.require;

/**
 * Welch's power density, with the defaults of SciPy's {@code welch}: periodic Hann segments that
 * overlap by half, each without its mean. Threads may share one.
 */
public final class Welch {
  private final Periodogram periodogram;

  public Welch(int segmentSamples, double rateHz) {
    periodogram = new Periodogram(Taper.hann(segmentSamples), rateHz);
  }

  /** The transform of one segment, which knows the frequencies. */
  public Periodogram segment() {
    return periodogram;
  }

  /** How many samples one segment starts after another. */
  public int hop() {
    return periodogram.length() - periodogram.length() / 2;
  }

  /** The mean density of a signal's whole segments, in squared units per hertz. */
  public double[] density(double[] signal) {
    int length = periodogram.length();
    require(
        signal.length >= length,
        "%s samples are fewer than one segment of %s",
        signal.length,
        length);
    int count = (signal.length - length) / hop() + 1;
    double[] mean = new double[periodogram.bins()];
    double[] centred = new double[length];
    for (int index = 0; index < count; index++) {
      centre(signal, index * hop(), centred);
      double[] density = periodogram.density(centred, 0);
      for (int bin = 0; bin < mean.length; bin++) {
        mean[bin] += density[bin] / count;
      }
    }
    return mean;
  }

  private static void centre(double[] signal, int from, double[] into) {
    double sum = 0;
    for (int i = 0; i < into.length; i++) {
      sum += signal[from + i];
    }
    double mean = sum / into.length;
    for (int i = 0; i < into.length; i++) {
      into[i] = signal[from + i] - mean;
    }
  }
}
