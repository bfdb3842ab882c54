package org.eegflow.dsp.repair;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.eegflow.dsp.internal.Parallel;
import org.eegflow.dsp.internal.Quantiles;
import org.eegflow.dsp.internal.linalg.Matrices;
import org.eegflow.dsp.signal.Position;
import org.eegflow.dsp.signal.Span;

/**
 * Each channel's amplitude over that of the median channel. It is measured against the median of
 * all channels, which is neither the reference electrode's signal nor moved by a few broken ones.
 */
public final class Loudness {
  private static final int NEIGHBOURS = 4;

  private Loudness() {}

  /** At 1 to 20 Hz, in a typical second. */
  public static double[] typical(float[][] rows, double rateHz, List<Span> spans) {
    return relative(Spatial.medians(energies(new Frames(rows, rateHz, spans, 1, 1, 20))));
  }

  /** At 1 to 45 Hz, over all the time. */
  public static double[] overall(float[][] rows, double rateHz, List<Span> spans) {
    return relative(
        Arrays.stream(Matrices.transpose(energies(new Frames(rows, rateHz, spans, 1, 1, 45))))
            .mapToDouble(each -> Arrays.stream(each).sum())
            .toArray());
  }

  /**
   * The second largest value among a channel's nearest four, so that two broken ones do not cover
   * for each other. Without positions it is the upper quartile of all.
   */
  public static double around(int channel, double[] values, List<Optional<Position>> positions) {
    Optional<Position> own = positions.get(channel);
    double[] near =
        own.stream()
            .flatMapToDouble(
                p ->
                    IntStream.range(0, values.length)
                        .filter(c -> c != channel && positions.get(c).isPresent())
                        .boxed()
                        .sorted(
                            Comparator.comparingDouble(
                                c -> -cosine(p, positions.get(c).orElseThrow())))
                        .limit(NEIGHBOURS)
                        .mapToDouble(c -> values[c]))
            .sorted()
            .toArray();
    return near.length == NEIGHBOURS
        ? near[NEIGHBOURS - 2]
        : Quantiles.quantile(values.clone(), values.length, 0.75);
  }

  private static double cosine(Position a, Position b) {
    return a.x() * b.x() + a.y() * b.y() + a.z() * b.z();
  }

  private static double[][] energies(Frames frames) {
    double[][] energies = new double[frames.count()][];
    Parallel.forEach(
        energies.length,
        frame -> energies[frame] = Spatial.energies(Spatial.lessMedian(frames.read(frame)[0])));
    return energies;
  }

  private static double[] relative(double[] powers) {
    double usual = Math.max(Quantiles.median(powers.clone()), 1e-30);
    return Arrays.stream(powers).map(power -> Math.sqrt(power / usual)).toArray();
  }
}
