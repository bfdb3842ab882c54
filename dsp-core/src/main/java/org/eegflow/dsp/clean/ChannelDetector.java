package org.eegflow.dsp.clean;

import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.eegflow.dsp.filter.Fir;
import org.eegflow.dsp.internal.Parallel;
import org.eegflow.dsp.internal.Quantiles;
import org.eegflow.dsp.signal.Position;
import org.eegflow.dsp.signal.Span;
import org.jspecify.annotations.Nullable;

/** PREP's {@code findNoisyChannels}, on one high-passed signal under changing references. */
final class ChannelDetector {
  private static final double SILENT_MICROVOLTS = 1e-9;

  /** Three sources or fewer predict sound channels so badly that RANSAC would fail them. */
  private static final int LEAST_SUBSET = 4;

  private final float[][] rows;
  private final float[][] low;
  private final double rateHz;
  private final List<Span> pieces;
  private final List<Optional<Position>> positions;
  private final PrepLimits limits;
  private final @Nullable Fir lowpass;
  private final float[] zero;
  private final BitSet flat = new BitSet();

  /** For each test that could not run when last asked, the reason. */
  final Map<ChannelFault, String> skipped = new EnumMap<>(ChannelFault.class);

  ChannelDetector(
      float[][] rows,
      double rateHz,
      List<Span> pieces,
      List<Optional<Position>> positions,
      PrepLimits limits) {
    this.rows = rows;
    this.rateHz = rateHz;
    this.pieces = pieces;
    this.positions = positions;
    this.limits = limits;
    lowpass = rateHz > 100 ? ChannelScores.lowpass(rateHz) : null;
    zero = new float[rows[0].length];
    low = new float[rows.length][];
    boolean[] silent = new boolean[rows.length];
    Parallel.forEach(
        rows.length,
        row -> {
          low[row] = lowpassed(rows[row]);
          double[] values = view(rows, zero, new BitSet()).load(row, 0, new double[zero.length]);
          silent[row] = Quantiles.mad(values, values.length) < SILENT_MICROVOLTS;
        });
    IntStream.range(0, rows.length).filter(row -> silent[row]).forEach(flat::set);
  }

  /** The rows that no reference can help: flat ones, and those both noisy and unlike the rest. */
  Map<ChannelFault, BitSet> unusable() {
    Map<ChannelFault, BitSet> found =
        detect(zero, new BitSet(), Set.of(ChannelFault.NOISE, ChannelFault.CORRELATION));
    BitSet both = found.getOrDefault(ChannelFault.NOISE, new BitSet());
    both.and(found.getOrDefault(ChannelFault.CORRELATION, new BitSet()));
    return Map.of(
        ChannelFault.FLAT, flat, ChannelFault.NOISE, both, ChannelFault.CORRELATION, both);
  }

  /** The rows that fail each test once a reference is taken from all but the exempt ones. */
  Map<ChannelFault, BitSet> detect(float[] reference, BitSet exempt) {
    return detect(reference, exempt, limits.tests());
  }

  private Map<ChannelFault, BitSet> detect(
      float[] reference, BitSet exempt, Set<ChannelFault> wanted) {
    Map<ChannelFault, BitSet> found = new EnumMap<>(ChannelFault.class);
    int[] live = IntStream.range(0, rows.length).filter(row -> !flat.get(row)).toArray();
    Referenced all = view(rows, reference, exempt);
    Referenced allLow = view(low, lowpassed(reference), exempt);
    for (ChannelFault test : ChannelFault.values()) {
      if (live.length > 0 && wanted.contains(test) && limits.tests().contains(test)) {
        found.put(
            test,
            switch (test) {
              case FLAT -> flat;
              case DEVIATION -> deviant(all.only(live), live);
              case NOISE -> noisy(all.only(live), allLow.only(live), live);
              case CORRELATION -> uncorrelated(allLow.only(live), live);
              case RANSAC -> unpredictable(allLow, live, found);
            });
      }
    }
    return found;
  }

  private BitSet deviant(Referenced signal, int[] live) {
    double[] z = ChannelScores.deviation(signal);
    return where(live, i -> Math.abs(z[i]) > limits.deviationZ());
  }

  private BitSet noisy(Referenced signal, Referenced smooth, int[] live) {
    if (lowpass == null) {
      return skip(ChannelFault.NOISE, "nothing lies above 50 Hz at this sampling rate");
    }
    double[] z = ChannelScores.noise(signal, smooth);
    return where(live, i -> z[i] > limits.noiseZ());
  }

  private BitSet uncorrelated(Referenced smooth, int[] live) {
    double[][] windows = ChannelScores.correlation(smooth, rateHz);
    return where(
        live,
        i ->
            Arrays.stream(windows).filter(best -> best[i] < limits.correlation()).count()
                > limits.correlationShare() * windows.length);
  }

  private BitSet unpredictable(Referenced smooth, int[] live, Map<ChannelFault, BitSet> found) {
    int[] placed = Arrays.stream(live).filter(row -> positions.get(row).isPresent()).toArray();
    BitSet failed = new BitSet();
    failed.or(found.getOrDefault(ChannelFault.DEVIATION, new BitSet()));
    failed.or(found.getOrDefault(ChannelFault.CORRELATION, new BitSet()));
    int[] tested = Arrays.stream(placed).filter(row -> !failed.get(row)).toArray();
    int subset = (int) Math.round(placed.length / 4.0);
    if (subset < LEAST_SUBSET) {
      return skip(
          ChannelFault.RANSAC,
          "it needs "
              + (4 * LEAST_SUBSET - 2)
              + " channels with positions, and has "
              + placed.length);
    } else if (tested.length <= subset) {
      return skip(ChannelFault.RANSAC, "too few channels passed the other tests");
    } else if (zero.length <= Math.round(Ransac.WINDOW_SECONDS * rateHz)) {
      return skip(ChannelFault.RANSAC, "it needs more than 5 s of signal");
    }
    skipped.remove(ChannelFault.RANSAC);
    List<Position> sites =
        Arrays.stream(tested).mapToObj(row -> positions.get(row).orElseThrow()).toList();
    Ransac ransac = new Ransac(smooth.only(tested), sites, subset, rateHz);
    BitSet bad = new BitSet();
    for (int i : ransac.failing(limits.ransacCorrelation(), limits.ransacShare())) {
      bad.set(tested[i]);
    }
    return bad;
  }

  private BitSet skip(ChannelFault test, String reason) {
    skipped.put(test, reason);
    return new BitSet();
  }

  /** The filter is linear, so the rows are filtered once and each reference on its own. */
  private float[] lowpassed(float[] row) {
    if (lowpass == null) {
      return row;
    }
    float[] out = new float[row.length];
    lowpass.apply(row, pieces, Fir.Edge.ODD, out);
    return out;
  }

  private Referenced view(float[][] signal, float[] reference, BitSet exempt) {
    float[][] references = new float[signal.length][];
    Arrays.setAll(references, row -> exempt.get(row) ? zero : reference);
    return new Referenced(signal, references);
  }

  private static BitSet where(int[] rows, IntPredicate test) {
    BitSet found = new BitSet();
    IntStream.range(0, rows.length).filter(test).forEach(i -> found.set(rows[i]));
    return found;
  }
}
