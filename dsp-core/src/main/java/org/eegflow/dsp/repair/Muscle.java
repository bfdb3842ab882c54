package org.eegflow.dsp.repair;

import static org.eegflow.dsp.internal.Checks.require;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.eegflow.dsp.internal.Parallel;
import org.eegflow.dsp.internal.Quantiles;
import org.eegflow.dsp.internal.linalg.Block;
import org.eegflow.dsp.internal.linalg.Eigen;
import org.eegflow.dsp.internal.linalg.Matrices;
import org.eegflow.dsp.signal.Span;

/**
 * Removes muscle activity with a multi-channel Wiener filter for each band. Above 32 Hz muscle
 * outweighs the brain, which shows how it spreads over the channels; it spreads in the same way at
 * lower frequencies, where it is weaker. Steady tension is measured over the whole recording, and a
 * burst in each half second.
 */
public final class Muscle {
  /** Below this rate too little of the fast bands is left. */
  public static final double LOWEST_RATE_HZ = 90;

  /** Each of the jaw, brow and neck muscles of both sides takes a pattern or two from the brain. */
  public static final int FEWEST_FOR_TENSION = 12;

  private static final double[] EDGES_HZ = {0, 4, 8, 14, 20, 26, 32, 46, 70, 100, Double.MAX_VALUE};

  /** The bands at 4 to 8 Hz, at 14 to 26 Hz, and the first of the fast ones, at 32 to 46 Hz. */
  private static final int THETA = 1;

  private static final int[] BETA = {3, 4};
  private static final int GAMMA = 6;
  private static final double FAST_TO_HZ = 100;

  private static final MuscleRules RULES = MuscleRules.USUAL;

  private final Frames frames;
  private final int channels;
  private final int endFast;
  private final boolean[] burst;
  private final double[][][] quiet;
  private final double[][] whitening;
  private final double[][] colouring;
  private final Block[] precisions;
  private final Contrast tension;
  private final double[] spectrum;

  /**
   * Measures the muscle activity in high-passed rows.
   *
   * @param threshold how many times the median power in the fast bands a burst has
   */
  public Muscle(float[][] rows, double rateHz, List<Span> spans, double threshold) {
    require(rateHz >= LOWEST_RATE_HZ, "rateHz must be %s or more, got %s", LOWEST_RATE_HZ, rateHz);
    frames = new Frames(rows, rateHz, spans, 0.5, EDGES_HZ);
    channels = rows.length;
    endFast = frames.bandsBelow(FAST_TO_HZ);
    double[] rough = levels(Matrices.identity(channels));
    double[] levels =
        levels(Spatial.whitening(fast(covariancesUpTo(Quantiles.median(rough.clone()), rough))));
    double limit = threshold * Quantiles.median(levels.clone());
    burst = new boolean[frames.count()];
    for (int frame = 0; frame < burst.length; frame++) {
      burst[frame] = levels[frame] > limit;
    }
    quiet = covariancesUpTo(limit, levels);
    whitening = Spatial.whitening(fast(quiet));
    colouring = Matrices.multiply(whitening, Spatial.ridged(fast(quiet)));
    precisions = Arrays.stream(quiet).map(Spatial::inverse).map(Block::of).toArray(Block[]::new);
    tension = Contrast.of(quiet[GAMMA], quiet[THETA]);
    spectrum = spectrum();
  }

  /** The times with more fast activity than the threshold allows. Spikes among them stay. */
  public List<Span> bursts() {
    return frames.cores(frame -> burst[frame]);
  }

  /** Removes the bursts from the rows in place, and the steady tension too if that is wanted. */
  public void remove(boolean steady) {

    Block[] filters = new Block[frames.bands()];
    boolean heavy =
        Spatial.trace(beyond(tension, RULES.brainRatio(), 1))
            > RULES.heavyShare() * Spatial.trace(quiet[GAMMA]);
    double brain = heavy ? RULES.brainRatio() / 2 : RULES.brainRatio();
    double[] foretold = new double[frames.bands()];
    for (int band = 0; band < filters.length; band++) {
      Contrast tense = band <= GAMMA ? tension : Contrast.of(quiet[band], quiet[THETA]);
      double allowance =
          frames.centreHz(band) < RULES.fullFromHz()
              ? RULES.slowAllowance()
              : heavy ? RULES.heavyAllowance() : RULES.allowance();
      double[][] here =
          beyond(
              tense,
              brain,
              steady ? allowance * spectrum[band] / spectrum[Math.max(band, GAMMA)] : 0);
      // No component can be more than all muscle.
      Contrast share = Contrast.of(here, quiet[band]);
      filters[band] =
          Block.of(share.sum(share.filters(), ratio -> Math.min(1, ratio), share.maps()));
      foretold[band] = frames.width(band) * Spatial.trace(here);
    }
    frames.subtract(frame -> artifact(frame, filters, foretold));
  }

  /**
   * The covariance of the patterns that are faster than the brain's, the more so the more fully.
   */
  private static double[][] beyond(Contrast contrast, double brain, double scale) {
    return contrast.sum(
        contrast.maps(),
        ratio -> ratio > brain ? scale * (ratio - brain * brain / ratio) : 0,
        contrast.maps());
  }

  private double[][][] artifact(int frame, Block[] filters, double[] foretold) {
    double[][][] bands = frames.read(frame);
    double[][] sources =
        burst[frame] ? burstMaps(Spatial.joined(bands, GAMMA, endFast)) : new double[0][];
    double[][] maps = withoutSpikes(sources, bands);
    if (maps.length == 0 && sources.length > 0) {
      return Frames.NOTHING;
    }
    for (int band = 0; band < bands.length; band++) {
      double[][] x = bands[band];
      double[][] found = new double[x.length][channels];
      if (maps.length > 0) {
        double[][] scaled = Matrices.scale(maps, Math.sqrt(spectrum[band]));
        found = capped(wiener(x, scaled, precisions[band]), x.length * Spatial.energy(scaled));
      }
      double[][] rest = Spatial.times(Spatial.plus(x, -1, found), filters[band], channels);
      bands[band] = Spatial.plus(found, 1, capped(rest, foretold[band]));
    }
    return bands;
  }

  private double[] levels(double[][] filters) {
    Block weights = Block.of(Matrices.transpose(filters));
    double[] levels = new double[frames.count()];
    Parallel.forEach(
        levels.length,
        frame -> {
          double[][] fast = Spatial.joined(frames.read(frame), GAMMA, endFast);
          levels[frame] = Spatial.energy(Spatial.times(fast, weights, channels));
        });
    return levels;
  }

  private double[][][] covariancesUpTo(double limit, double[] levels) {
    return frames.covariances(frame -> levels[frame] > limit ? 0 : 1);
  }

  private double[][] fast(double[][][] covariances) {
    return Spatial.pooled(frames, covariances, GAMMA, endFast);
  }

  /** Muscle's density in each band over that in the fast ones, where it can be measured. */
  private double[] spectrum() {
    double[][] clearest = Arrays.copyOf(tension.filters(), Math.min(3, channels));
    DoubleUnaryOperator rise = hz -> hz * hz / (hz * hz + RULES.cornerHz() * RULES.cornerHz());
    double fast = Spatial.trace(Spatial.seenThrough(clearest, Spatial.ridged(fast(quiet))));
    double[] densities = new double[frames.bands()];
    for (int band = densities.length - 1; band >= 0; band--) {
      double measured =
          Spatial.trace(Spatial.seenThrough(clearest, Spatial.ridged(quiet[band]))) / fast;
      double hz = frames.centreHz(band);
      double usual =
          hz > RULES.fullFromHz()
              ? 1
              : rise.applyAsDouble(hz) / rise.applyAsDouble(frames.centreHz(GAMMA));
      // What is measured holds some brain too, so it is an upper bound.
      densities[band] = band >= GAMMA ? measured : Math.min(measured, usual * densities[GAMMA]);
    }
    return densities;
  }

  /** Maps whose outer products add up to what a frame's fast covariance has above a quiet one. */
  private double[][] burstMaps(double[][] fast) {
    double[][] white = Matrices.multiply(fast, Matrices.transpose(whitening));
    Eigen eigen =
        Eigen.of(
            Matrices.scale(Matrices.multiply(Matrices.transpose(white), white), 1.0 / fast.length));
    // Chance alone gives eigenvalues up to the edge of the Marchenko-Pastur law.
    double root = 1 + Math.sqrt(channels / (double) fast.length);
    double[][] sources =
        IntStream.range(0, channels)
            .filter(k -> eigen.values()[k] > root * root)
            .mapToObj(k -> Matrices.scale(eigen.vectors()[k], Math.sqrt(eigen.values()[k] - 1)))
            .toArray(double[][]::new);
    return Matrices.multiply(sources, colouring);
  }

  /** Drops the sources that are much stronger in beta than in the fast bands, as a spike is. */
  private double[][] withoutSpikes(double[][] maps, double[][][] bands) {
    if (maps.length == 0) {
      return maps;
    }
    double[] surplus = new double[maps.length];
    for (int band : BETA) {
      double[][] filters = Spatial.times(maps, precisions[band], channels);
      double[][] gains = Matrices.multiply(filters, Matrices.transpose(maps));
      double[] found =
          Spatial.energies(Matrices.multiply(bands[band], Matrices.transpose(filters)));
      for (int k = 0; k < maps.length; k++) {
        // What the quiet signal gives through the filter, and what the sources would.
        double allowed = 2 * gains[k][k] + RULES.surprise() * Matrices.dot(gains[k], gains[k]);
        surplus[k] += found[k] / allowed - frames.width(band);
      }
    }
    return IntStream.range(0, maps.length)
        .filter(k -> surplus[k] < 0)
        .mapToObj(k -> maps[k])
        .toArray(double[][]::new);
  }

  /** The likeliest part of x to come from unit sources with these maps, beside the quiet signal. */
  private double[][] wiener(double[][] x, double[][] maps, Block precision) {
    double[][] filters = Spatial.times(maps, precision, channels);
    double[][] system =
        Spatial.plus(
            Matrices.multiply(filters, Matrices.transpose(maps)),
            1,
            Matrices.identity(maps.length));
    double[][] sources = Matrices.solve(system, Matrices.multiply(filters, Matrices.transpose(x)));
    return Matrices.multiply(Matrices.transpose(sources), maps);
  }

  private static double[][] capped(double[][] estimate, double foretold) {
    double energy = Spatial.energy(estimate);
    return energy > RULES.surprise() * foretold
        ? Matrices.scale(estimate, RULES.surprise() * foretold / energy)
        : estimate;
  }
}
