package org.eegflow.dsp.repair;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.eegflow.dsp.internal.linalg.Matrices;

/**
 * For each band, minimum-variance filters that read the eyes' movements in full, and as little of
 * the rest as they can.
 */
final class Beamformers {
  /** Diagonal loading, without which a small error in a map becomes a large one in the reading. */
  private static final double LOADING = 0.005;

  private static final int REFITS = 3;

  private final double[][][] maps;
  private final double[][][] filters;

  /**
   * @param first a row for each movement; its columns after the first {@code eeg} are EOG leads
   * @param still each band's covariance while the eyes are still
   * @param moving the same while they move
   * @param slow how many bands hold most of a movement
   */
  Beamformers(
      Frames frames, double[][] first, int eeg, double[][][] still, double[][][] moving, int slow) {
    // A map from a few peaks is rough. That of all the moving frames leaves less of them behind.
    double[][] precision = precision(Spatial.pooled(frames, still, 0, slow), eeg);
    double[][] refitted = first;
    for (int round = 0; round < REFITS; round++) {
      refitted = regressed(filter(refitted, precision), Spatial.pooled(frames, moving, 0, slow));
    }
    // The EEG's high-pass need not be that of the leads, so they stay out of the lowest band.
    for (int k = 0; k < first.length; k++) {
      System.arraycopy(first[k], eeg, refitted[k], eeg, first[k].length - eeg);
    }
    maps = new double[still.length][][];
    filters = new double[still.length][][];
    for (int band = 0; band < still.length; band++) {
      maps[band] = band <= slow ? refitted : first;
      filters[band] = filter(maps[band], precision(still[band], band == 0 ? eeg : first[0].length));
    }
  }

  /** A band of a frame, with a column for each movement. */
  double[][] read(int band, double[][] channels) {
    return Matrices.multiply(channels, Matrices.transpose(filters[band]));
  }

  /** What such a reading is in the channels. */
  double[][] spread(int band, double[][] reading) {
    return Matrices.multiply(reading, maps[band]);
  }

  /** The variance of each movement's reading, in a signal of some covariance. */
  double[] variances(int band, double[][] covariance) {
    double[][] seen = Spatial.seenThrough(filters[band], covariance);
    return IntStream.range(0, seen.length).mapToDouble(k -> seen[k][k]).toArray();
  }

  private static double[][] filter(double[][] maps, double[][] precision) {
    double[][] weighted = Matrices.multiply(maps, precision);
    return Matrices.multiply(
        Spatial.inverse(Matrices.multiply(weighted, Matrices.transpose(maps))), weighted);
  }

  /** The channels' regression on what some filters read. */
  private static double[][] regressed(double[][] filter, double[][] covariance) {
    return Matrices.multiply(
        Spatial.inverse(Spatial.seenThrough(filter, covariance)),
        Matrices.multiply(filter, covariance));
  }

  /** That of the first so many channels, and zeros for the others. */
  private static double[][] precision(double[][] covariance, int channels) {
    return resized(
        Spatial.inverse(Spatial.ridged(resized(covariance, channels), LOADING)), covariance.length);
  }

  private static double[][] resized(double[][] square, int size) {
    double[][] out = new double[size][];
    Arrays.setAll(out, i -> i < square.length ? Arrays.copyOf(square[i], size) : new double[size]);
    return out;
  }
}
