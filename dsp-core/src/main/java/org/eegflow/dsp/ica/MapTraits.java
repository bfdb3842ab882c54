package org.eegflow.dsp.ica;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eegflow.dsp.internal.Quantiles;
import org.eegflow.dsp.internal.linalg.Matrices;
import org.eegflow.dsp.internal.linalg.Svd;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.Position;

/**
 * What a component's map looks like.
 *
 * @param peak the channel on which it is strongest
 * @param focus that channel's share of the map's power
 * @param neighbour the largest value on a nearby electrode, relative to the peak; NaN without
 *     positions
 * @param eyeFit the share of the map that the two eyes moving together explain; NaN without
 *     positions
 * @param nearEyes whether the peak lies on the forehead or a temple
 */
record MapTraits(Channel peak, double focus, double neighbour, double eyeFit, boolean nearEyes) {
  private static final int NEIGHBOURS = 4;

  /** Where the right eye lies in a head of radius 1: low, in front, and just under the surface. */
  private static final double[] EYE = {0.29, 0.68, -0.3};

  /** The eyes' three patterns would fit any map on fewer electrodes too well. */
  private static final int FEWEST_POSITIONS = 8;

  static boolean canUsePositions(List<Channel> channels) {
    return placed(channels).length >= Math.max(FEWEST_POSITIONS, 0.75 * channels.size());
  }

  static List<MapTraits> of(Components components, List<Channel> channels) {
    int[] placed = canUsePositions(channels) ? placed(channels) : new int[0];
    double[][] eyeBasis = placed.length == 0 ? new double[0][] : eyeBasis(channels, placed);
    return Stream.of(components.maps()).map(map -> of(map, channels, placed, eyeBasis)).toList();
  }

  private static MapTraits of(
      double[] raw, List<Channel> channels, int[] placed, double[][] eyeBasis) {
    // Against the median, one electrode's noise is a lone spike under any reference.
    double median = Quantiles.median(raw);
    double[] map = Arrays.stream(raw).map(value -> value - median).toArray();
    int top =
        IntStream.range(0, map.length)
            .reduce(0, (a, b) -> Math.abs(map[b]) > Math.abs(map[a]) ? b : a);
    Channel peak = channels.get(top);
    double focus = map[top] * map[top] / Matrices.dot(map, map);
    if (placed.length == 0 || peak.position() == null) {
      return new MapTraits(peak, focus, Double.NaN, Double.NaN, false);
    }
    double[] place = place(peak);
    double neighbour =
        Arrays.stream(placed)
            .filter(c -> c != top)
            .boxed()
            .sorted(Comparator.comparingDouble(c -> -Matrices.dot(place, place(channels.get(c)))))
            .limit(NEIGHBOURS)
            .mapToDouble(c -> map[c] / map[top])
            .max()
            .orElseThrow();
    double[] seen = centred(Arrays.stream(placed).mapToDouble(c -> map[c]).toArray());
    double[] along =
        Stream.of(eyeBasis).mapToDouble(pattern -> Matrices.dot(pattern, seen)).toArray();
    double eyeFit = Matrices.dot(along, along) / Matrices.dot(seen, seen);
    return new MapTraits(peak, focus, neighbour, eyeFit, place[1] > 0.25 && place[2] < 0.45);
  }

  /**
   * Orthonormal maps that span the fields of equal dipoles in both eyes, in an unbounded conductor.
   */
  private static double[][] eyeBasis(List<Channel> channels, int[] placed) {
    double[][] fields = new double[3][placed.length];
    for (int c = 0; c < placed.length; c++) {
      double[] place = place(channels.get(placed[c]));
      for (int side = -1; side <= 1; side += 2) {
        double[] offset = {place[0] - side * EYE[0], place[1] - EYE[1], place[2] - EYE[2]};
        double squared = Matrices.dot(offset, offset);
        for (int axis = 0; axis < 3; axis++) {
          fields[axis][c] += offset[axis] / (squared * Math.sqrt(squared));
        }
      }
    }
    return Svd.of(Stream.of(fields).map(MapTraits::centred).toArray(double[][]::new)).right();
  }

  static double[] centred(double[] values) {
    double mean = Arrays.stream(values).reduce(0, Double::sum) / values.length;
    return Arrays.stream(values).map(value -> value - mean).toArray();
  }

  private static int[] placed(List<Channel> channels) {
    return IntStream.range(0, channels.size())
        .filter(c -> channels.get(c).position() != null)
        .toArray();
  }

  private static double[] place(Channel channel) {
    Position position = requireNonNull(channel.position());
    return new double[] {position.x(), position.y(), position.z()};
  }
}
