package org.eegflow.plots;

import java.util.Arrays;
import org.eegflow.dsp.internal.Quantiles;

/**
 * The numbers of a notched box plot (McGill, Tukey and Larsen 1978), with the quartiles of MATLAB.
 *
 * @param lowest the lowest value within 1.5 interquartile ranges of the box
 * @param notch half the width of the median's 95% interval
 */
record Box(
    double lowest,
    double lowerQuartile,
    double median,
    double upperQuartile,
    double highest,
    double notch) {
  /** There must be a value, and all must be finite. */
  static Box of(double[] values) {
    double lower = Quantiles.quantile(values.clone(), values.length, 0.25);
    double upper = Quantiles.quantile(values.clone(), values.length, 0.75);
    double range = upper - lower;
    return new Box(
        Arrays.stream(values)
            .filter(value -> value >= lower - 1.5 * range)
            .reduce(lower, Math::min),
        lower,
        Quantiles.median(values.clone()),
        upper,
        Arrays.stream(values)
            .filter(value -> value <= upper + 1.5 * range)
            .reduce(upper, Math::max),
        1.57 * range / Math.sqrt(values.length));
  }
}
