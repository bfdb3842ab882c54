package org.eegflow.dsp.repair;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.eegflow.dsp.internal.Parallel;
import org.eegflow.dsp.internal.Quantiles;
import org.eegflow.dsp.internal.linalg.Block;
import org.eegflow.dsp.internal.linalg.Matrices;
import org.eegflow.dsp.signal.Span;

/**
 * How well each channel agrees with the others at 1 to 20 Hz, in a typical second. The skull blurs
 * the brain's fields, so a regression on the other channels predicts most of a sound one.
 *
 * @param amplitude over that of the median channel
 * @param unexplained the share of the channel's power that the others do not predict
 * @param residual that power, over all of the median channel's
 */
public record Agreement(double amplitude, double unexplained, double residual) {

  /** One for each row. */
  public static List<Agreement> of(float[][] rows, double rateHz, List<Span> spans) {
    Frames frames = new Frames(rows, rateHz, spans, 1, 1, 20);
    int count = rows.length;
    double[][] own = new double[frames.count()][];
    double[][] centred = new double[frames.count()][];
    Parallel.forEach(
        frames.count(),
        frame -> {
          double[][] x = frames.read(frame)[0];
          own[frame] = Spatial.energies(x);
          centred[frame] = Spatial.energies(Spatial.centred(x));
        });
    double[] total = Arrays.stream(own).mapToDouble(e -> Arrays.stream(e).sum()).toArray();
    double usual = Quantiles.median(total.clone());
    // No frame counts for more than a usual one, so that movements do not set the weights.
    double[][] covariance =
        frames.covariances(frame -> total[frame] > usual ? usual / total[frame] : 1)[0];
    // Under an average reference the others give any channel away, so it is judged without one too.
    Block asRecorded = residuals(Spatial.inverse(covariance));
    Block asDifferences = residuals(Spatial.inverseOfDifferences(covariance));
    double[][] left = new double[frames.count()][];
    double[][] leftOfDifferences = new double[frames.count()][];
    Parallel.forEach(
        frames.count(),
        frame -> {
          double[][] x = frames.read(frame)[0];
          left[frame] = Spatial.energies(Spatial.times(x, asRecorded, count));
          leftOfDifferences[frame] = Spatial.energies(Spatial.times(x, asDifferences, count));
        });
    double[] power = Spatial.medians(own);
    double[] centredPower = Spatial.medians(centred);
    double[] rest = Spatial.medians(left);
    double[] centredRest = Spatial.medians(leftOfDifferences);
    double usualPower = Quantiles.median(power.clone());
    double usualCentred = Quantiles.median(centredPower.clone());
    List<Agreement> agreements = new ArrayList<>();
    for (int c = 0; c < count; c++) {
      double unexplained =
          Math.max(ratio(rest[c], power[c]), ratio(centredRest[c], centredPower[c]));
      agreements.add(
          new Agreement(
              Math.sqrt(ratio(power[c], usualPower)),
              Math.min(1, unexplained),
              ratio(centredRest[c], usualCentred)));
    }
    return agreements;
  }

  /** Weights that give each channel less its regression on the others. */
  static Block residuals(double[][] precision) {
    double[][] weights = new double[precision.length][];
    Arrays.setAll(weights, c -> Matrices.scale(precision[c], ratio(1, precision[c][c])));
    return Block.of(Matrices.transpose(weights));
  }

  private static double ratio(double a, double b) {
    return a / Math.max(b, 1e-30);
  }
}
