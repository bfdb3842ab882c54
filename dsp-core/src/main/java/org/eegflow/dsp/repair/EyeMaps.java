package org.eegflow.dsp.repair;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eegflow.dsp.internal.Quantiles;
import org.eegflow.dsp.internal.linalg.Matrices;
import org.eegflow.dsp.signal.Span;

/**
 * Learns how blinks and sideways glances spread over the channels. From one likely event, a
 * beamformer finds all of its kind, against everything else that the recording holds. A discharge
 * so gathers its fellows, and a blink among discharges gathers only blinks. The kind as a whole
 * must then have the eyes' field, and come with nothing else.
 */
final class EyeMaps {
  private static final EyeRules RULES = EyeRules.USUAL;
  private static final int ROUNDS = 4;
  private static final int FEWEST_EVENTS = 2;

  /** The ranks of the events to start from. The very largest may all be movements of the head. */
  private static final int[] STARTS = {0, 1, 2, 3, 5, 9, 17, 33, 65};

  /** How like the usual field a first event must be, with the brain's signal on top of it. */
  private static final double FIRST_LIKENESS = 0.7;

  /** The same for any later event and the learnt map. */
  private static final double ALIKE = 0.55;

  private static final double LOADING = 0.01;

  /**
   * Events of one kind.
   *
   * @param points where they lie in the coarse signal
   * @param heights in robust standard deviations, with their sign
   * @param filter reads a map's size from a point
   */
  private record Kind(double[] map, double[] filter, int[] points, double[] heights) {
    /** A point without this kind's share. */
    double[] takenFrom(double[] point) {
      return Spatial.plus(
          new double[][] {point}, -Matrices.dot(filter, point), new double[][] {map})[0];
    }

    /** By how much the events pass the limit, all told. */
    double evidence() {
      return Arrays.stream(heights)
          .map(height -> Math.max(0, Math.abs(height) - RULES.leastDeviations()))
          .sum();
    }
  }

  /** A map of unit length, the samples of its clear events, and those at which it shows at all. */
  record Movement(double[] map, int[] events, int[] samples) {}

  private final Coarse coarse;
  private final EyeFields fields;
  private final double[][] steps;
  private final double[] stepUnrest;
  private final Optional<Kind> blinks;
  private final Optional<Kind> glances;

  /** Rows without a position take part, but not in the comparison with the usual fields. */
  EyeMaps(float[][] rows, double rateHz, List<Span> spans, EyeFields fields) {
    coarse = new Coarse(rows, rateHz, spans);
    this.fields = fields;
    steps = coarse.steps();
    stepUnrest =
        steps.length == 0 ? new double[0] : unrest(steps, Spatial.scatter(steps, rows.length));
    blinks = learnBlinks();
    glances = learnGlances(blinks);
  }

  Optional<Movement> blinks() {
    return blinks.map(this::movement);
  }

  Optional<Movement> glances() {
    return glances.map(this::movement);
  }

  private Movement movement(Kind kind) {
    double[] course =
        Arrays.stream(steps).mapToDouble(step -> Matrices.dot(kind.filter, step)).toArray();
    double limit = RULES.smallDeviations() * background(course);
    IntStream small =
        IntStream.range(0, steps.length)
            .filter(
                i ->
                    Math.abs(course[i]) > limit * Math.sqrt(stepUnrest[i])
                        && Math.signum(course[i]) * Spatial.correlation(steps[i], kind.map)
                            > ALIKE);
    return new Movement(
        Matrices.scale(kind.map, 1 / Math.sqrt(Matrices.dot(kind.map, kind.map))),
        Arrays.stream(kind.points).map(coarse::sample).toArray(),
        IntStream.concat(Arrays.stream(kind.points), small).map(coarse::sample).toArray());
  }

  /** The cornea is positive and the lid wipes over it, so a blink is positive on the forehead. */
  private Optional<Kind> learnBlinks() {
    double[][] y = coarse.peaks();
    double[] heights = Arrays.stream(y).mapToDouble(fields::atPole).toArray();
    double lenient = RULES.mostAtRing() + 0.05;
    return best(
        y,
        false,
        starts(
            heights,
            true,
            i ->
                fields.likeBlink(y[i]) > FIRST_LIKENESS
                    ? heights[i] * (lenient - fields.ringShare(y[i]))
                    : 0),
        kind ->
            fields.ringShare(kind.map) < RULES.mostAtRing()
                && fields.likeBlink(kind.map) > RULES.blinkLikeness()
                && locked(kind, Optional.empty()) < RULES.mostLocked());
  }

  private Optional<Kind> learnGlances(Optional<Kind> known) {
    double[][] y = steps.clone();
    // Only at the blinks, or a wave on one side of the forehead would be left looking two-sided.
    known.ifPresent(
        kind -> near(kind.points, y.length).stream().forEach(i -> y[i] = kind.takenFrom(y[i])));
    double[] heights = Arrays.stream(y).mapToDouble(fields::sideways).map(Math::abs).toArray();
    return best(
        y,
        true,
        starts(
            heights, false, i -> heights[i] * (Math.abs(fields.likeGlance(y[i])) - FIRST_LIKENESS)),
        kind ->
            Math.abs(fields.likeGlance(kind.map)) > RULES.glanceLikeness()
                && locked(kind, known) < RULES.mostLocked());
  }

  /**
   * Some of the peaks whose promise is above 0, the most promising first; then, if asked, the
   * larger ones together.
   */
  private static List<int[]> starts(
      double[] heights, boolean together, IntToDoubleFunction promise) {
    List<Integer> ranked =
        peaks(heights, 0)
            .filter(i -> promise.applyAsDouble(i) > 0)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -promise.applyAsDouble(i)))
            .toList();
    List<int[]> starts = new ArrayList<>();
    Arrays.stream(STARTS)
        .filter(rank -> rank < ranked.size())
        .forEach(rank -> starts.add(new int[] {ranked.get(rank)}));
    if (together && ranked.size() > 1) {
      // Where blinks are many, a beamformer for one of them cancels the others as its background.
      double large = promise.applyAsDouble(ranked.get(ranked.size() / 10));
      starts.add(
          ranked.stream()
              .mapToInt(i -> i)
              .filter(i -> promise.applyAsDouble(i) > large / 5)
              .toArray());
    }
    return starts;
  }

  private static Optional<Kind> best(
      double[][] y, boolean eitherSign, List<int[]> starts, Predicate<Kind> ofEyes) {
    if (starts.isEmpty()) {
      return Optional.empty();
    }
    double[][] all = Spatial.scatter(y, y[0].length);
    double[] unrest = unrest(y, all);
    List<Kind> found = new ArrayList<>();
    for (int[] start : starts) {
      if (start.length > 1
          || found.stream()
              .flatMapToInt(kind -> Arrays.stream(kind.points))
              .noneMatch(point -> Math.abs(point - start[0]) <= 1)) {
        grow(y, all, unrest, eitherSign, start).filter(ofEyes).ifPresent(found::add);
      }
    }
    return found.stream().max(Comparator.comparingDouble(Kind::evidence));
  }

  /**
   * The standard deviation between the events. Someone who blinks every second leaves under half of
   * the time free, so it goes by the quietest fifth, which in noise lies within 0.253 deviations.
   */
  private static double background(double[] course) {
    double[] sizes = Arrays.stream(course).map(Math::abs).toArray();
    return Quantiles.quantile(sizes, sizes.length, 0.2) / 0.253;
  }

  private static double[] weighted(double[][] y, int[] points, double[] weights) {
    return Matrices.multiply(
        new double[][] {weights},
        Arrays.stream(points).mapToObj(i -> y[i]).toArray(double[][]::new))[0];
  }

  private static double[] unrest(double[][] y, double[][] scatter) {
    return Unrest.of(Unrest.lengths(y, Unrest.whitening(scatter)), 3 * Coarse.REACH);
  }

  private static Optional<Kind> grow(
      double[][] y, double[][] all, double[] unrest, boolean eitherSign, int[] start) {
    double[] ones = new double[start.length];
    Arrays.fill(ones, 1.0 / start.length);
    double[] first = weighted(y, start, ones);
    Kind kind = new Kind(first, first, start, ones);
    for (int round = 0; round < ROUNDS; round++) {
      double[] map = kind.map;
      double[] filter = filter(map, Spatial.plus(all, -1, scatterAround(y, kind.points)));
      double[] course =
          Arrays.stream(y).mapToDouble(point -> Matrices.dot(filter, point)).toArray();
      double deviation = background(course);
      double[] sizes = eitherSign ? Arrays.stream(course).map(Math::abs).toArray() : course;
      int[] clear =
          peaks(sizes, RULES.leastDeviations() * deviation)
              .filter(i -> sizes[i] > RULES.leastDeviations() * deviation * Math.sqrt(unrest[i]))
              .filter(i -> Math.signum(course[i]) * Spatial.correlation(y[i], map) > ALIKE)
              .toArray();
      if (clear.length == 0 || !(deviation > 0)) {
        return Optional.empty();
      }
      // Small ones are mostly the ripples of large ones, and no single one may set the map.
      double large =
          Quantiles.quantile(
              Arrays.stream(clear).mapToDouble(i -> sizes[i]).toArray(), clear.length, 0.9);
      int[] points = Arrays.stream(clear).filter(i -> sizes[i] > large / 3).toArray();
      double[] weights =
          Arrays.stream(points)
              .mapToDouble(
                  i -> course[i] * Math.min(1, large * large / (sizes[i] * sizes[i])) / deviation)
              .toArray();
      double[] sum = weighted(y, points, weights);
      kind = new Kind(Matrices.scale(sum, 1 / Matrices.dot(filter, sum)), filter, points, weights);
    }
    return Optional.of(kind)
        .filter(
            grown ->
                grown.points.length >= FEWEST_EVENTS && grown.evidence() > RULES.leastEvidence());
  }

  private static double[] filter(double[] map, double[][] scatter) {
    double[] filter =
        Matrices.transpose(
            Matrices.solve(
                Spatial.ridged(scatter, LOADING), Matrices.transpose(new double[][] {map})))[0];
    return Matrices.scale(filter, 1 / Matrices.dot(filter, map));
  }

  private static BitSet near(int[] points, int count) {
    BitSet near = new BitSet();
    for (int point : points) {
      near.set(Math.max(0, point - Coarse.REACH), Math.min(count, point + Coarse.REACH + 1));
    }
    return near;
  }

  private static double[][] scatterAround(double[][] y, int[] points) {
    BitSet near = near(points, y.length);
    // Events that hardly rest are their own background.
    boolean rare = near.cardinality() < 0.9 * y.length;
    return Spatial.scatter(
        near.stream().filter(i -> rare).mapToObj(i -> y[i]).toArray(double[][]::new), y[0].length);
  }

  /**
   * The energy that the events share outside their map, over that in it. Only products of different
   * events count, so that chance adds nothing however few they are.
   */
  private double locked(Kind kind, Optional<Kind> other) {
    double[][] own =
        Stream.concat(Stream.of(kind), other.stream())
            .map(one -> fields.atPlaced(one.map))
            .toArray(double[][]::new);
    double[][] sizes = Matrices.pinv(own, 1e-6);
    double[] first = own[0];
    Shared inside = new Shared();
    Shared outside = new Shared();
    for (int e = 0; e < kind.points.length; e++) {
      double[][] x =
          Matrices.scale(
              Arrays.stream(coarse.around(kind.points[e]))
                  .map(fields::atPlaced)
                  .toArray(double[][]::new),
              kind.heights[e]);
      double[][] courses = Matrices.multiply(x, sizes);
      inside.add(
          Arrays.stream(courses)
              .map(course -> Matrices.scale(first, course[0]))
              .toArray(double[][]::new));
      outside.add(Spatial.plus(x, -1, Matrices.multiply(courses, own)));
    }
    return inside.energy() > 0 ? outside.energy() / inside.energy() : 1;
  }

  /** The sum of the products of all pairs of some matrices. */
  private static final class Shared {
    private double[][] sum = {};
    private double each;

    void add(double[][] x) {
      sum = sum.length == 0 ? x : Spatial.plus(sum, 1, x);
      each += Spatial.energy(x);
    }

    double energy() {
      return Spatial.energy(sum) - each;
    }
  }

  /** The points above a limit that are the highest within 0.2 s. */
  private static IntStream peaks(double[] course, double limit) {
    return IntStream.range(0, course.length)
        .filter(
            i ->
                course[i] > limit
                    && IntStream.range(
                            Math.max(0, i - Coarse.REACH / 2),
                            Math.min(course.length, i + Coarse.REACH / 2 + 1))
                        .allMatch(
                            k -> course[k] < course[i] || (k >= i && course[k] <= course[i])));
  }
}
