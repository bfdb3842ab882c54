package org.eegflow.dsp.repair;

import java.util.Arrays;
import org.eegflow.dsp.internal.Quantiles;
import org.eegflow.dsp.internal.linalg.Block;
import org.eegflow.dsp.internal.linalg.Matrices;

/**
 * How much more than usual goes on around each moment, in all patterns alike. An artifact of one
 * pattern hardly lifts it, while a seizure lifts it for as long as it lasts. Limits that rise with
 * it are as rarely crossed by chance in a seizure as outside it.
 */
final class Unrest {
  private Unrest() {}

  /** Each map's squared Mahalanobis length. */
  static double[] lengths(double[][] maps, Block whitening) {
    return Arrays.stream(Spatial.times(maps, whitening, maps[0].length))
        .mapToDouble(white -> Matrices.dot(white, white))
        .toArray();
  }

  static Block whitening(double[][] covariance) {
    return Block.of(Matrices.transpose(Spatial.whitening(Spatial.ridged(covariance, 0.01))));
  }

  /** The median within a reach over that of all, and at least 1. */
  static double[] of(double[] energies, int reach) {
    double usual = Math.max(Quantiles.median(energies.clone()), 1e-30);
    double[] unrest = new double[energies.length];
    Arrays.setAll(
        unrest,
        i ->
            Math.max(
                1,
                Quantiles.median(
                        Arrays.copyOfRange(
                            energies,
                            Math.max(0, i - reach),
                            Math.min(energies.length, i + reach + 1)))
                    / usual));
    return unrest;
  }
}
