package org.eegflow.dsp.reference;

import static org.eegflow.dsp.internal.Checks.require;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.eegflow.dsp.signal.Ica;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.ejml.dense.row.linsol.svd.SolvePseudoInverseSvd_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * Carries an ICA decomposition over to a new reference. With R the referencing matrix and A =
 * pinv(weights x sphere), the new weights are pinv(R A) and the sphere is the identity.
 */
final class IcaConversion {
  /** A singular value below this share of the largest is rounding noise. */
  private static final double NEGLIGIBLE = 1e-13;

  private IcaConversion() {}

  /** Null, with a warning, where the new channels are not made of the decomposed ones alone. */
  static @Nullable Ica convert(Ica ica, List<Derivation> rows, Mean mean, Consumer<String> warn) {
    List<Integer> channels = new ArrayList<>();
    List<double[]> matrix = new ArrayList<>();
    for (int row = 0; row < rows.size(); row++) {
      double[] weights = weightsOf(rows.get(row), mean, ica.channels());
      if (weights != null) {
        channels.add(row);
        matrix.add(weights);
      } else if (rows.get(row).minus() == Derivation.MEAN
          && ica.channels().contains(rows.get(row).plus())) {
        matrix.clear();
        break;
      }
    }
    if (matrix.isEmpty()) {
      warn.accept(
          "the ICA decomposition is removed, as the new reference uses channels that are not part of it; exclude them to keep it");
      return null;
    }
    DMatrixRMaj unmixing =
        CommonOps_DDRM.mult(new DMatrixRMaj(ica.weights()), new DMatrixRMaj(ica.sphere()), null);
    if (MatrixFeatures_DDRM.hasUncountable(unmixing)) {
      warn.accept("the ICA decomposition is removed, as its weights are not all numbers");
      return null;
    }
    DMatrixRMaj mixing =
        CommonOps_DDRM.mult(new DMatrixRMaj(matrix.toArray(double[][]::new)), pinv(unmixing), null);
    DMatrixRMaj weights = pinv(mixing);
    // pinv(M) M is a projection, whose trace is the rank of M.
    long rank = Math.round(CommonOps_DDRM.trace(CommonOps_DDRM.mult(weights, mixing, null)));
    if (rank < weights.numRows) {
      warn.accept(
          "the new reference leaves "
              + rank
              + " dimensions for "
              + weights.numRows
              + " ICA components, so their activations change; run ICA again, or restore the recording's own reference electrode");
    }
    return new Ica(
        weights.get2DData(), CommonOps_DDRM.identity(channels.size()).get2DData(), channels);
  }

  /** One row of R, over the decomposed channels; null if it needs another channel or none. */
  private static double @Nullable [] weightsOf(
      Derivation derivation, Mean mean, List<Integer> decomposed) {
    Map<Integer, Double> terms = new TreeMap<>();
    if (derivation.plus() != Derivation.ZERO) {
      terms.put(derivation.plus(), 1.0);
    }
    if (derivation.minus() == Derivation.MEAN) {
      Arrays.stream(mean.rows())
          .forEach(row -> terms.merge(row, -1.0 / mean.labels().size(), Double::sum));
    } else if (derivation.minus() != Derivation.ZERO) {
      terms.put(derivation.minus(), -1.0);
    }
    return terms.isEmpty() || !new HashSet<>(decomposed).containsAll(terms.keySet())
        ? null
        : decomposed.stream().mapToDouble(row -> terms.getOrDefault(row, 0.0)).toArray();
  }

  private static DMatrixRMaj pinv(DMatrixRMaj matrix) {
    SolvePseudoInverseSvd_DDRM solver = new SolvePseudoInverseSvd_DDRM();
    // EJML multiplies its threshold by the longer side.
    solver.setThreshold(NEGLIGIBLE / Math.max(matrix.numRows, matrix.numCols));
    require(solver.setA(matrix.copy()), "the ICA weights cannot be inverted");
    DMatrixRMaj inverse = new DMatrixRMaj(matrix.numCols, matrix.numRows);
    solver.invert(inverse);
    return inverse;
  }
}
