package org.eegflow.dsp.repair;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.eegflow.dsp.internal.Parallel;
import org.eegflow.dsp.internal.Quantiles;
import org.eegflow.dsp.internal.linalg.Block;
import org.eegflow.dsp.internal.linalg.Matrices;
import org.eegflow.dsp.signal.Span;

/**
 * How well each channel agrees with the others, in a typical second. The skull blurs the brain's
 * fields, so a regression on the other channels predicts much of a sound one. How much depends on
 * the cap, so each figure stands beside that of the cap's median channel.
 *
 * @param amplitude at 1 to 20 Hz, over that of the median channel
 * @param unexplained the share of that power which the others do not predict, under the average
 *     reference or as recorded, whichever is more
 * @param outlying what they do not predict, over that of the median channel: the less of its values
 *     in theta and in alpha
 * @param unrelated whether they predict next to nothing of it, on a cap where that means something
 */
public record Agreement(double amplitude, double unexplained, double outlying, boolean unrelated) {
  private static final int THETA = 1;
  private static final int ALPHA = 2;

  /** Under an average reference the others give any channel away, and leave less than this. */
  private static final double GIVEN_AWAY = 0.003;

  /** One for each row. The rate must exceed 28 Hz for {@code outlying} to be more than 0. */
  public static List<Agreement> of(float[][] rows, double rateHz, List<Span> spans) {
    Frames frames = new Frames(rows, rateHz, spans, 1, 1, 4, 8, 14, 20);
    int bands = frames.bands();
    double[][] own = new double[frames.count()][];
    double[][] centred = new double[frames.count()][];
    Parallel.forEach(
        frames.count(),
        frame -> {
          double[][] x = Spatial.joined(frames.read(frame), 0, bands);
          own[frame] = Spatial.energies(x);
          centred[frame] = Spatial.energies(Spatial.centred(x));
        });
    double[] total = Arrays.stream(own).mapToDouble(e -> Arrays.stream(e).sum()).toArray();
    double usual = Quantiles.median(total.clone());
    // No frame counts for more than a usual one, so that movements do not set the weights.
    double[][][] covariances =
        frames.covariances(frame -> total[frame] > usual ? usual / total[frame] : 1);
    double[][] pooled = Spatial.pooled(frames, covariances, 0, bands);
    List<Fit> fits =
        new ArrayList<>(
            List.of(
                new Fit(0, bands, residuals(Spatial.inverse(pooled))),
                new Fit(0, bands, residuals(Spatial.inverseOfDifferences(pooled)))));
    for (int band = THETA; band <= ALPHA && bands > ALPHA; band++) {
      fits.add(new Fit(band, band + 1, residuals(Spatial.inverseOfDifferences(covariances[band]))));
    }
    double[][] left = left(frames, fits, rows.length);
    double[] power = Spatial.medians(own);
    double[] asRecorded = ratios(left[0], power);
    double[] asDifferences = ratios(left[1], Spatial.medians(centred));
    double[] judged =
        median(asRecorded) < GIVEN_AWAY && median(asRecorded) < median(asDifferences) / 10
            ? asDifferences
            : asRecorded;
    double[] medians = Arrays.stream(left).mapToDouble(Agreement::median).toArray();
    double usualPower = median(power);
    // On a sparse cap no channel is well predicted, but sound ones still share their reference.
    boolean predictable =
        median(judged) < 0.5 || median(asRecorded) > ChannelRules.USUAL.unrelated();
    return IntStream.range(0, rows.length)
        .mapToObj(
            c ->
                new Agreement(
                    Math.sqrt(ratio(power[c], usualPower)),
                    Math.min(1, Math.max(asRecorded[c], asDifferences[c])),
                    IntStream.range(2, left.length)
                        .mapToDouble(fit -> ratio(left[fit][c], medians[fit]))
                        .min()
                        .orElse(0),
                    predictable
                        && judged[c] > ChannelRules.USUAL.unrelated()
                        && asDifferences[c] > 0.5))
        .toList();
  }

  /** A regression over some bands. */
  private record Fit(int from, int to, Block weights) {}

  /** For each fit and channel, the energy that is left in the median frame. */
  private static double[][] left(Frames frames, List<Fit> fits, int channels) {
    double[][][] left = new double[fits.size()][frames.count()][];
    Parallel.forEach(
        frames.count(),
        frame -> {
          double[][][] bands = frames.read(frame);
          for (int i = 0; i < left.length; i++) {
            Fit fit = fits.get(i);
            left[i][frame] =
                Spatial.energies(
                    Spatial.times(Spatial.joined(bands, fit.from, fit.to), fit.weights, channels));
          }
        });
    return Arrays.stream(left).map(Spatial::medians).toArray(double[][]::new);
  }

  /** Weights that give each channel less its regression on the others. */
  static Block residuals(double[][] precision) {
    double[][] weights = new double[precision.length][];
    Arrays.setAll(weights, c -> Matrices.scale(precision[c], ratio(1, precision[c][c])));
    return Block.of(Matrices.transpose(weights));
  }

  private static double median(double[] values) {
    return Quantiles.median(values.clone());
  }

  private static double[] ratios(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(c -> ratio(a[c], b[c])).toArray();
  }

  private static double ratio(double a, double b) {
    return a / Math.max(b, 1e-30);
  }
}
