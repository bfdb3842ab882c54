package org.eegflow.dsp.asr;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.eegflow.dsp.internal.Parallel;
import org.eegflow.dsp.internal.linalg.Block;
import org.eegflow.dsp.internal.linalg.Eigen;
import org.eegflow.dsp.internal.linalg.Matrices;
import org.eegflow.dsp.internal.linalg.Mixing;
import org.eegflow.dsp.signal.Span;
import org.eegflow.dsp.signal.Spans;

/**
 * Artifact subspace reconstruction (Mullen et al. 2015, doi:10.1109/TBME.2015.2481482), as
 * clean_rawdata 2.11 computes it in one piece. It learns what clean data look like, then rebuilds
 * each direction that is far too loud from the others. The signal must be high-passed and finite.
 */
public final class Asr {
  /** Picks the windows that are clean enough to calibrate on. */
  public static final WindowCriterion CALIBRATION = new WindowCriterion(1, 0.66, 0.075, 5.5);

  /**
   * Variances are raised to this share of the largest. What a reference leaves in the dimension
   * that it removed is rounding noise, which must neither pass for a burst nor be amplified.
   */
  private static final double FLOOR = 1e-10;

  private static final int TILE = 256;

  private final double rateHz;
  private final Eigen clean;
  private final double[] limits;
  private final ShapingFilter filter;

  private Asr(double rateHz, Eigen clean, double[] limits, ShapingFilter filter) {
    this.rateHz = rateHz;
    this.clean = clean;
    this.limits = limits;
    this.filter = filter;
  }

  /**
   * Learns the limits from clean samples.
   *
   * @param stretches the continuous stretches; the filter starts afresh in each
   * @param cutoffSd how many standard deviations above its clean RMS a direction may go
   */
  public static Asr calibrate(
      float[][] rows,
      List<Span> stretches,
      boolean[] cleanSamples,
      double rateHz,
      double cutoffSd) {
    ShapingFilter filter = new ShapingFilter(YuleWalker.shaping(rateHz), rows.length);
    float[][] shaped = shape(rows, stretches, cleanSamples, filter);
    Eigen eigen = Eigen.of(MedianCovariance.of(shaped));
    double floor = Math.max(FLOOR * eigen.values()[0], Float.MIN_NORMAL);
    double[] variances = Arrays.stream(eigen.values()).map(v -> Math.max(v, floor)).toArray();
    Mixing.apply(eigen.vectors(), shaped, shaped);
    List<Span> windows =
        WindowCriterion.windows(List.of(new Span(0, shaped[0].length)), rateHz / 2, 0.66);
    double[] limits =
        Stream.of(CleanDistribution.fit(WindowCriterion.rms(shaped, windows)))
            .mapToDouble(fit -> Math.max(fit.mean() + cutoffSd * fit.sd(), Math.sqrt(floor)))
            .toArray();
    return new Asr(rateHz, new Eigen(variances, eigen.vectors()), limits, filter);
  }

  /**
   * The heap that {@link #calibrate} needs at most; {@link #repair} needs next to none.
   *
   * @hidden
   */
  public static long workingBytes(int channels, long samples) {
    return (channels * 9L / 8 + 1) * samples * Float.BYTES + MedianCovariance.bytes(channels);
  }

  /** Repairs the rows in place, each stretch by itself, and returns how many samples it changed. */
  public long repair(float[][] rows, List<Span> stretches) {
    double[][] thresholds = thresholds();
    double[][] whitening = clean.whitening(limits.length);
    BurstRepair repair =
        new BurstRepair(
            Matrices.multiply(Matrices.transpose(thresholds), thresholds),
            Matrices.multiply(Matrices.transpose(whitening), whitening),
            rateHz);
    long[] changed = new long[stretches.size()];
    Parallel.forEach(
        changed.length, i -> changed[i] = repair.run(rows, stretches.get(i), filter.copy()));
    return Arrays.stream(changed).sum();
  }

  /** The clean covariance, which is the square of the original's M. */
  Eigen covariance() {
    return clean;
  }

  /** The original's T: each principal direction times its largest acceptable RMS. */
  double[][] thresholds() {
    double[][] thresholds = new double[limits.length][];
    Arrays.setAll(thresholds, i -> Matrices.scale(clean.vectors()[i], limits[i]));
    return thresholds;
  }

  /** The clean samples, joined and filtered. */
  private static float[][] shape(
      float[][] rows, List<Span> stretches, boolean[] clean, ShapingFilter filter) {
    float[][] shaped = new float[rows.length][Spans.length(Spans.runs(clean, stretches))];
    Block frames = new Block(TILE, rows.length);
    int done = 0;
    for (Span stretch : stretches) {
      filter.reset();
      for (Span span : Spans.runs(clean, List.of(stretch))) {
        for (int at = (int) span.start(); at < span.end(); at += TILE) {
          int count = (int) Math.min(TILE, span.end() - at);
          filter.run(rows, at, count, frames, 0);
          store(frames, count, shaped, done);
          done += count;
        }
      }
    }
    if (stretches.size() > 1) {
      // The original starts the repair from the calibration's last state, which may lie past a gap.
      filter.reset();
    }
    return shaped;
  }

  private static void store(Block frames, int count, float[][] rows, int at) {
    for (int c = 0; c < rows.length; c++) {
      for (int t = 0; t < count; t++) {
        rows[c][at + t] = (float) frames.values()[t * frames.stride() + c];
      }
    }
  }
}
