package org.eegflow.dsp.clean;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.eegflow.dsp.internal.linalg.Matrices;
import org.eegflow.dsp.internal.linalg.Mixing;
import org.eegflow.dsp.signal.Position;
import org.eegflow.dsp.signal.Span;

/**
 * PREP's robust average reference (Bigdely-Shamlo et al. 2015, doi:10.3389/fninf.2015.00016): the
 * mean of the channels with the bad ones interpolated, where what is bad depends on the reference.
 * Every such mean is a weighted sum of the good channels, so the weights are all that it keeps.
 */
public final class RobustReference {
  private static final int LEAST_UPDATES = 2;
  private static final int MOST_UPDATES = 5;

  private final List<Optional<Position>> positions;
  private final SphericalSpline spline;
  private final Set<Integer> trusted;
  private final Map<Integer, Set<ChannelFault>> faults = new TreeMap<>();
  private final BitSet unusable;
  private final Map<ChannelFault, String> skipped;
  private final BitSet suspects = new BitSet();
  private int updates;

  /**
   * Finds the bad channels. It needs room for one more copy of the rows while it works.
   *
   * @param rows a high-passed signal, which is left as it is
   * @param pieces its continuous parts, which must cover it
   * @param positions a channel without one is not tested by RANSAC, and is left out of the mean
   *     instead of interpolated
   * @param trusted rows that are good whatever the tests say
   */
  public RobustReference(
      float[][] rows,
      double rateHz,
      List<Span> pieces,
      List<Optional<Position>> positions,
      PrepLimits limits,
      SphericalSpline spline,
      Set<Integer> trusted) {
    this.positions = List.copyOf(positions);
    this.spline = spline;
    this.trusted = Set.copyOf(trusted);
    ChannelDetector detector = new ChannelDetector(rows, rateHz, pieces, this.positions, limits);
    Map<ChannelFault, BitSet> hopeless = detector.unusable();
    unusable = union(hopeless);
    suspects.or(unusable);
    record(hopeless);
    record(settle(rows, detector));
    skipped = Collections.unmodifiableMap(detector.skipped);
  }

  /** The bad rows, rising, each with the tests that it failed. */
  public Map<Integer, Set<ChannelFault>> faults() {
    return Collections.unmodifiableMap(faults);
  }

  /** The reference as a weight for each row; empty if fewer than two rows are good. */
  public Optional<double[]> weights() {
    BitSet bad = new BitSet();
    faults.keySet().forEach(bad::set);
    return leavesTwo(bad) ? Optional.of(mean(bad, new BitSet())) : Optional.empty();
  }

  /** How often the reference was estimated again. */
  public int updates() {
    return updates;
  }

  /** The tests that could not run, each with its reason. */
  public Map<ChannelFault, String> skipped() {
    return skipped;
  }

  /** Every row that failed under some reference of the loop. */
  BitSet suspects() {
    return suspects;
  }

  /** The mean of the rows not left out, with the bad ones interpolated where they can be. */
  double[] mean(BitSet bad, BitSet leftOut) {
    int[] sources = rows(row -> !bad.get(row) && positions.get(row).isPresent());
    int[] targets =
        rows(row -> bad.get(row) && !leftOut.get(row) && positions.get(row).isPresent());
    double[] weights = new double[positions.size()];
    Arrays.setAll(weights, row -> bad.get(row) ? 0 : 1);
    if (targets.length > 0 && sources.length >= SphericalSpline.LEAST_SOURCES) {
      for (double[] estimate : spline.weights(sites(sources), sites(targets))) {
        for (int i = 0; i < sources.length; i++) {
          weights[sources[i]] += estimate[i];
        }
      }
    }
    return Matrices.scale(weights, 1 / Arrays.stream(weights).sum());
  }

  /** Runs the loop and gives the last detection. One that would only repeat is not run. */
  private Map<ChannelFault, BitSet> settle(float[][] rows, ChannelDetector detector) {
    if (!leavesTwo(unusable)) {
      return Map.of();
    }
    float[] median = RankNetwork.median(Referenced.pick(rows, rows(row -> !unusable.get(row))));
    Map<ChannelFault, BitSet> found = detector.detect(median, unusable);
    Map<ChannelFault, BitSet> ever = new EnumMap<>(ChannelFault.class);
    while (true) {
      int before = suspects.cardinality();
      found.forEach((test, bad) -> ever.computeIfAbsent(test, key -> new BitSet()).or(bad));
      suspects.or(union(found));
      boolean moved = updates == 0 || suspects.cardinality() > before;
      if (!leavesTwo(suspects)) {
        return ever;
      } else if (!moved) {
        updates = Math.max(updates, LEAST_UPDATES);
        return unusable.isEmpty() ? found : detect(rows, detector, new BitSet());
      } else if (updates == MOST_UPDATES) {
        return detect(rows, detector, new BitSet());
      }
      found = detect(rows, detector, unusable);
      updates++;
    }
  }

  private Map<ChannelFault, BitSet> detect(
      float[][] rows, ChannelDetector detector, BitSet leftOut) {
    float[] reference = Mixing.apply(new double[][] {mean(suspects, leftOut)}, rows)[0];
    return detector.detect(reference, leftOut);
  }

  private void record(Map<ChannelFault, BitSet> found) {
    found.forEach(
        (test, bad) ->
            bad.stream()
                .filter(row -> !trusted.contains(row))
                .forEach(
                    row ->
                        faults
                            .computeIfAbsent(row, key -> EnumSet.noneOf(ChannelFault.class))
                            .add(test)));
  }

  private BitSet union(Map<ChannelFault, BitSet> found) {
    BitSet all = new BitSet();
    found.values().forEach(all::or);
    trusted.forEach(all::clear);
    return all;
  }

  private boolean leavesTwo(BitSet bad) {
    return positions.size() - bad.cardinality() >= 2;
  }

  private int[] rows(IntPredicate test) {
    return IntStream.range(0, positions.size()).filter(test).toArray();
  }

  private List<Position> sites(int[] rows) {
    return Arrays.stream(rows).mapToObj(row -> positions.get(row).orElseThrow()).toList();
  }
}
