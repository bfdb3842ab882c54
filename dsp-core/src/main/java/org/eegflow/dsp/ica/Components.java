package org.eegflow.dsp.ica;

import java.util.Arrays;
import org.eegflow.dsp.internal.linalg.Matrices;
import org.eegflow.dsp.internal.linalg.Moments;
import org.eegflow.dsp.spectrum.Welch;

/**
 * Components as a classifier or a person sees them. Each array has a row for each component.
 *
 * @param maps how a unit of the component shows on each channel
 * @param courses their activations
 * @param spectra mean power densities at 0, 1, 2 ... Hz
 * @param shares the variance of each component's projection, over that of the data
 */
public record Components(double[][] maps, Excerpt courses, double[][] spectra, double[] shares) {
  private static final int MOST_SEGMENTS = 1000;

  /** Measures the components that {@code unmixing} takes from the data. */
  public static Components of(Excerpt data, double[][] unmixing) {
    double[][] maps = Matrices.transpose(Matrices.pinv(unmixing));
    Excerpt courses = data.through(unmixing);
    double total = 0;
    for (float[] row : data.rows()) {
      total += Moments.variance(row, data.pieces());
    }
    double[] shares = new double[maps.length];
    for (int i = 0; i < shares.length && total > 0; i++) {
      shares[i] =
          Matrices.dot(maps[i], maps[i])
              * Moments.variance(courses.rows()[i], data.pieces())
              / total;
    }
    Welch welch = Welch.padded(1, data.rateHz());
    double[][] spectra =
        welch.densities(courses.rows(), welch.starts(data.pieces(), MOST_SEGMENTS));
    Arrays.setAll(spectra, i -> atWholeHertz(spectra[i], data.rateHz() / 2));
    return new Components(maps, courses, spectra, shares);
  }

  private static double[] atWholeHertz(double[] density, double nyquistHz) {
    double[] whole = new double[(int) nyquistHz + 1];
    for (int hz = 0; hz < whole.length; hz++) {
      double place = hz / nyquistHz * (density.length - 1);
      int below = Math.min((int) place, density.length - 2);
      whole[hz] = density[below] + (place - below) * (density[below + 1] - density[below]);
    }
    return whole;
  }

  public int count() {
    return maps.length;
  }
}
