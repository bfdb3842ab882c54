package org.eegflow.dsp.repair;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.eegflow.dsp.internal.linalg.Eigen;
import org.eegflow.dsp.internal.linalg.Matrices;

/**
 * The components in which one covariance differs from a baseline: their generalised eigenvectors.
 *
 * @param ratios each component's variance over its variance in the baseline, largest first
 * @param filters a row for each component; it has unit variance in the baseline
 * @param maps a row for each component, with its share in each channel
 */
record Contrast(double[] ratios, double[][] filters, double[][] maps) {

  static Contrast of(double[][] covariance, double[][] baseline) {
    double[][] whitening = Spatial.whitening(baseline);
    Eigen eigen = Eigen.of(Spatial.seenThrough(whitening, covariance));
    double[][] filters = Matrices.multiply(eigen.vectors(), whitening);
    return new Contrast(
        eigen.values(), filters, Matrices.multiply(filters, Spatial.ridged(baseline)));
  }

  /** The sum over the components of left' x right, each weighted by a function of its ratio. */
  double[][] sum(double[][] left, DoubleUnaryOperator weight, double[][] right) {
    double[][] scaled = new double[ratios.length][];
    Arrays.setAll(scaled, k -> Matrices.scale(right[k], weight.applyAsDouble(ratios[k])));
    return Matrices.multiply(Matrices.transpose(left), scaled);
  }
}
