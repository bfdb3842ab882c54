package org.eegflow.dsp.clean;

import java.util.List;
import org.eegflow.dsp.internal.linalg.Matrices;
import org.eegflow.dsp.internal.linalg.Moments;
import org.eegflow.dsp.signal.Span;

/** Least squares of channels on a few other signals, such as EOG leads. */
public final class Regression {
  /** Regressors are float, so a smaller share of their power is rounding. */
  private static final double CUTOFF = 1e-12;

  private Regression() {}

  /**
   * The B that brings B x regressors nearest to the rows over the spans, with no intercept. A flat
   * or repeated regressor does no harm.
   */
  public static double[][] coefficients(float[][] rows, float[][] regressors, List<Span> spans) {
    return Matrices.multiply(
        Moments.crossProduct(rows, regressors, spans),
        Matrices.pinv(Moments.crossProduct(regressors, regressors, spans), CUTOFF));
  }
}
