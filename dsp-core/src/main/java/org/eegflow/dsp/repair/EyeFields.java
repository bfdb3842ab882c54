package org.eegflow.dsp.repair;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.eegflow.dsp.internal.linalg.Matrices;
import org.eegflow.dsp.signal.Position;

/**
 * The usual fields of the eyes on one cap. Both fall off quickly behind the forehead, since the
 * eyes lie outside the skull. A map may have more rows than have a position; those are passed over.
 */
final class EyeFields {
  // Arcs from Fpz in the 10-20 system.
  private static final double FP1_DEGREES = 18;
  private static final double FZ_DEGREES = 45;
  private static final double PARIETAL_DEGREES = 110;

  /** Lower sites, such as F7, lie beside the eyes and not behind them. */
  private static final double LOWEST_IN_RING = 0.3;

  private final int[] placed;
  private final double[] blink;
  private final double[] glance;
  private final int[] pole;
  private final int[] ring;
  private final int[] back;

  EyeFields(List<Optional<Position>> positions) {
    placed =
        IntStream.range(0, positions.size()).filter(c -> positions.get(c).isPresent()).toArray();
    List<Position> sites = positions.stream().flatMap(Optional::stream).toList();
    double[] arcs =
        sites.stream()
            .mapToDouble(p -> Math.toDegrees(StrictMath.acos(Math.max(-1, Math.min(1, p.y())))))
            .toArray();
    blink = Arrays.stream(arcs).map(arc -> falloff(arc - FP1_DEGREES)).toArray();
    glance = new double[arcs.length];
    Arrays.setAll(
        glance,
        i ->
            sites.get(i).x() * (1 - Math.max(0, sites.get(i).z())) * falloff(arcs[i] - FZ_DEGREES));
    double front = Math.max(FP1_DEGREES, Arrays.stream(arcs).min().orElse(180));
    double behind = Math.min(PARIETAL_DEGREES, Arrays.stream(arcs).max().orElse(0));
    IntPredicate inRing = i -> arcs[i] > front + 20 && arcs[i] < front + 42;
    int[] upper = rows(inRing.and(i -> sites.get(i).z() > LOWEST_IN_RING));
    pole = rows(i -> arcs[i] < front + 5 && front < FZ_DEGREES + 10);
    ring = upper.length > 0 ? upper : rows(inRing);
    back = rows(i -> arcs[i] >= behind);
  }

  /** Whether the cap has the frontal sites by which the eyes are told from the brain. */
  boolean canJudge() {
    return pole.length > 0 && ring.length > 0;
  }

  /** The foremost sites over the back of the head. */
  double atPole(double[] map) {
    return mean(map, pole) - mean(map, back);
  }

  /** What the sites behind those have, as a share of that. */
  double ringShare(double[] map) {
    return (mean(map, ring) - mean(map, back)) / atPole(map);
  }

  double likeBlink(double[] map) {
    return Spatial.correlation(atPlaced(map), blink);
  }

  /** Positive for a glance to the right. */
  double likeGlance(double[] map) {
    return Spatial.correlation(atPlaced(map), glance);
  }

  /** The size of a glance's share in a map. */
  double sideways(double[] map) {
    return Matrices.dot(atPlaced(map), glance);
  }

  /** The share of some maps, of the rows with a position, that the two fields explain. */
  double explained(double[][] maps) {
    double[][] both = Spatial.centred(new double[][] {blink, glance});
    return Spatial.energy(
            Matrices.multiply(Matrices.multiply(maps, Matrices.pinv(both, 1e-6)), both))
        / Spatial.energy(maps);
  }

  /** The rows with a position, under their average. */
  double[] atPlaced(double[] map) {
    double[] own = new double[placed.length];
    Arrays.setAll(own, i -> map[placed[i]]);
    return Spatial.centred(own);
  }

  private int[] rows(IntPredicate chosen) {
    return IntStream.range(0, placed.length).filter(chosen).map(i -> placed[i]).toArray();
  }

  private static double falloff(double degrees) {
    return StrictMath.exp(-Math.max(0, degrees) / EyeRules.USUAL.falloffDegrees());
  }

  private static double mean(double[] map, int[] rows) {
    double sum = 0;
    for (int row : rows) {
      sum += map[row];
    }
    return sum / rows.length;
  }
}
