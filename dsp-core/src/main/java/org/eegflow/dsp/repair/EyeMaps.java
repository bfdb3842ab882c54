package org.eegflow.dsp.repair;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.eegflow.dsp.internal.Quantiles;
import org.eegflow.dsp.internal.linalg.Matrices;
import org.eegflow.dsp.signal.Position;
import org.eegflow.dsp.signal.Span;

/**
 * Learns how blinks and sideways glances spread over the channels. Both are abrupt, so they stand
 * out in the signal's steps: the mean of 0.1 s less that of the 0.1 s before, which cancels alpha.
 * A dipole in each eye gives the first guess, and the steps that fit it give the map.
 */
final class EyeMaps {
  private static final double MEAN_SECONDS = 0.1;
  private static final double HOP_SECONDS = 0.04;
  private static final int ROUNDS = 4;

  /** A step counts if it is this many robust standard deviations large, and this like the map. */
  private static final double LEAST_DEVIATIONS = 3.5;

  private static final double LEAST_CORRELATION = 0.6;
  private static final int FEWEST_STEPS = 6;

  /** What the dipoles must explain of a learnt map, and how like the first guess it must stay. */
  private static final double EYE_LIKE = 0.75;

  private final double[][] steps;
  private final int[] times;
  private final boolean[] taken;
  private final int[] placed;
  private final double[][] fields;

  /** Rows without a position take part, but not in the comparison with the dipoles. */
  EyeMaps(float[][] rows, double rateHz, List<Span> spans, List<Optional<Position>> positions) {
    int width = (int) Math.max(1, Math.round(MEAN_SECONDS * rateHz));
    int hop = (int) Math.max(1, Math.round(HOP_SECONDS * rateHz));
    times =
        spans.stream()
            .flatMapToInt(
                s ->
                    IntStream.iterate(
                        (int) s.start() + width, t -> t + width + hop <= s.end(), t -> t + hop))
            .toArray();
    steps = new double[times.length][rows.length];
    for (int c = 0; c < rows.length; c++) {
      for (int i = 0; i < times.length; i++) {
        steps[i][c] = meanDifference(rows[c], times[i] + hop, times[i] - width, width);
      }
    }
    taken = new boolean[times.length];
    placed = IntStream.range(0, rows.length).filter(c -> positions.get(c).isPresent()).toArray();
    fields =
        Matrices.transpose(
            positions.stream()
                .flatMap(Optional::stream)
                .map(EyeMaps::field)
                .toArray(double[][]::new));
  }

  private static double meanDifference(float[] row, int later, int earlier, int width) {
    double sum = 0;
    for (int k = 0; k < width; k++) {
      sum += row[later + k] - row[earlier + k];
    }
    return sum / width;
  }

  /** The potential of a pair of dipoles in the eyes that point right, forward or up. */
  private static double[] field(Position site) {
    double[] field = new double[3];
    for (int side : new int[] {-1, 1}) {
      double[] d = {site.x() - side * 0.33, site.y() - 0.72, site.z() + 0.35};
      double squared = Matrices.dot(d, d);
      Arrays.setAll(field, axis -> field[axis] + d[axis] / (squared * Math.sqrt(squared)));
    }
    return field;
  }

  /** The samples at which the maps learnt so far are active. */
  IntStream activeSamples() {
    return IntStream.range(0, times.length).filter(i -> taken[i]).map(i -> times[i]);
  }

  /** The map of the movement whose dipoles point this way, if the recording has it. */
  Optional<double[]> learn(double... direction) {
    double[] guess = Spatial.centred(Matrices.multiply(new double[][] {direction}, fields)[0]);
    double[] map = new double[steps[0].length];
    double[] filter = new double[map.length];
    for (int i = 0; i < placed.length; i++) {
      filter[placed[i]] = guess[i];
    }
    int[] events = {};
    double[] course = new double[steps.length];
    for (int round = 0; round < ROUNDS; round++) {
      for (int i = 0; i < course.length; i++) {
        course[i] = Matrices.dot(filter, steps[i]);
      }
      double limit = LEAST_DEVIATIONS * Quantiles.MAD_TO_SD * Quantiles.mad(course.clone());
      double[] like = round == 0 ? guess : atPlaced(map);
      events =
          IntStream.range(0, steps.length)
              .filter(i -> !taken[i] && Math.abs(course[i]) > limit)
              .filter(
                  i ->
                      Math.signum(course[i]) * Spatial.correlation(atPlaced(steps[i]), like)
                          > LEAST_CORRELATION)
              .toArray();
      if (events.length < FEWEST_STEPS) {
        return Optional.empty();
      }
      double[][] weights = {Arrays.stream(events).mapToDouble(i -> course[i]).toArray()};
      map =
          Matrices.multiply(
              weights, Arrays.stream(events).mapToObj(i -> steps[i]).toArray(double[][]::new))[0];
      filter =
          Matrices.multiply(new double[][] {map}, Spatial.inverse(covarianceWithout(events)))[0];
    }
    double fit = Spatial.explained(atPlaced(map), fields);
    if (!(fit > EYE_LIKE && Spatial.correlation(atPlaced(map), guess) > EYE_LIKE)) {
      return Optional.empty();
    }
    mark(events, taken);
    return Optional.of(Matrices.scale(map, 1 / Math.sqrt(Matrices.dot(map, map))));
  }

  private double[] atPlaced(double[] map) {
    return Arrays.stream(placed).mapToDouble(c -> map[c]).toArray();
  }

  private static void mark(int[] events, boolean[] mask) {
    for (int i : events) {
      Arrays.fill(mask, Math.max(0, i - 3), Math.min(mask.length, i + 4), true);
    }
  }

  private double[][] covarianceWithout(int[] events) {
    boolean[] out = new boolean[steps.length];
    mark(events, out);
    int stride = Math.max(2, steps.length / 5000);
    double[][] rest =
        IntStream.range(0, steps.length)
            .filter(i -> i % stride == 0 && !out[i])
            .mapToObj(i -> steps[i])
            .toArray(double[][]::new);
    return rest.length == 0
        ? Matrices.identity(steps[0].length)
        : Matrices.multiply(Matrices.transpose(rest), rest);
  }
}
