package org.eegflow.dsp.clean;

import static org.eegflow.dsp.internal.Checks.require;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.eegflow.dsp.internal.Numbers;
import org.eegflow.dsp.internal.Parallel;
import org.eegflow.dsp.internal.linalg.Eigen;
import org.eegflow.dsp.internal.linalg.Matrices;
import org.eegflow.dsp.internal.linalg.Mixing;
import org.eegflow.dsp.internal.linalg.Moments;
import org.eegflow.dsp.signal.Span;

/**
 * ZapLine (de Cheveigné 2020, doi:10.1016/j.neuroimage.2019.116356). Averaging over one mains
 * period splits a signal into a smooth part without hum and a remainder; the spatial components of
 * the remainder that hold most hum are then regressed out of it. The signal keeps its rank.
 *
 * <p>Making one finds the components, and holds one copy of the signal until it is dropped.
 */
public final class Zapline {
  private static final double RANK_CUTOFF = 1e-9;
  private static final double LEAST_SCORE = 0.01;

  /** How far from each harmonic the background is measured. */
  private static final double FLANK_HZ = 3;

  /** A component holds hum while its mains bins have this many times what chance gives. */
  private static final double HUM_RATIO = 2;

  private final float[][] rows;
  private final float[][] remainder;
  private final double[][] filters;
  private final double[] scores;
  private final double[] ratios;

  /** Two versions of the method. */
  public enum Variant {
    /** NoiseTools' {@code nt_zapline}: a causal average and frames of 1024 samples. */
    PUBLISHED,
    /** The resting-state pipeline's copy: a centred average and frames of at least 5 s. */
    SOURCE
  }

  /** The longest stretch must last at least a second. */
  public Zapline(
      float[][] rows, double rateHz, List<Span> stretches, double mainsHz, Variant variant) {
    require(
        mainsHz > 0 && mainsHz < rateHz / 2,
        "the mains must be above 0 and below Nyquist (%s Hz), got %s Hz; check the sampling rate",
        Numbers.plain(rateHz / 2),
        Numbers.plain(mainsHz));
    long longest = stretches.stream().mapToLong(Span::length).max().orElse(0);
    require(longest >= rateHz, "Zapline needs 1 s without a gap, got %s samples", longest);
    this.rows = rows;
    boolean source = variant == Variant.SOURCE;
    double period = rateHz / mainsHz;
    int advance = source ? (int) Math.round(period / 2) : 0;
    remainder = new float[rows.length][rows[0].length];
    Parallel.forEach(
        rows.length,
        row -> stretches.forEach(span -> split(rows[row], span, period, advance, remainder[row])));

    int usual = source ? 2 * Integer.highestOneBit((int) Math.ceil(5 * rateHz) - 1) : 1024;
    int length = (int) Math.min(usual, longest);
    MainsFrames frames = new MainsFrames(remainder, stretches, length);
    int[] bins =
        IntStream.rangeClosed(1, (int) (period / 2))
            .map(h -> (int) (h * mainsHz * length / rateHz))
            .toArray();
    int offset = Math.max(3, (int) Math.round(FLANK_HZ * length / rateHz));
    int[] flanks = Arrays.stream(bins).map(bin -> Math.max(1, bin - offset)).toArray();
    double[][][] atBins = frames.atBins(bins, flanks);
    Eigen total =
        Eigen.of(source ? frames.total() : Moments.crossProduct(remainder, remainder, stretches));
    double[][] whitening = total.whitening(total.rank(RANK_CUTOFF));
    require(whitening.length > 0, "Zapline needs a signal, and every channel is flat");
    Eigen hum = Eigen.of(sandwich(whitening, atBins[0]));
    filters = Matrices.multiply(hum.vectors(), whitening);
    double[] values = hum.values();
    double least = values[values.length - 1];
    scores = Arrays.stream(values).map(v -> (v - least) / (values[0] - least)).toArray();
    double[][] background = sandwich(filters, atBins[1]);
    ratios = new double[values.length];
    // The best of many directions gains this much from noise alone (Marchenko and Pastur's edge).
    double gain = 1 + Math.sqrt(values.length / (2.0 * bins.length * frames.count()));
    Arrays.setAll(ratios, i -> values[i] / (background[i][i] * gain * gain));
  }

  /** The share of each component's power that is hum, falling, and scaled to run from 1 to 0. */
  public double[] scores() {
    return scores.clone();
  }

  /**
   * How many components hold hum 3 dB above what chance and the spectrum beside it explain, up to a
   * third of all, or two.
   */
  public int countByPeak() {
    // A steady hum whose phase differs between channels already takes two.
    int most = Math.min(scores.length - 1, Math.max(2, (scores.length + 1) / 3));
    int count = 0;
    while (count < most && ratios[count] > HUM_RATIO) {
      count++;
    }
    return count;
  }

  /**
   * The source's count: up to and including the first score below 0.01. The weaker the hum, the
   * more this takes.
   */
  public int countByScore() {
    int count = 0;
    while (count < scores.length && scores[count] >= LEAST_SCORE) {
      count++;
    }
    return Math.min(count + 1, scores.length - 1);
  }

  /** Removes the first components from the rows in place, fitting on some samples. Call it once. */
  public void remove(int count, List<Span> fitOn) {
    require(
        count >= 1 && count <= filters.length,
        "the count must be from 1 to %s, got %s",
        filters.length,
        count);
    float[][] hum = Mixing.apply(Arrays.copyOf(filters, count), remainder);
    double[] means = Moments.means(hum, fitOn);
    for (int i = 0; i < count; i++) {
      for (int t = 0; t < hum[i].length; t++) {
        hum[i][t] = (float) (hum[i][t] - means[i]);
      }
    }
    Mixing.subtract(Regression.coefficients(remainder, hum, fitOn), hum, rows);
  }

  /** The row less its average over one period, which is rarely a whole number of samples. */
  private static void split(float[] row, Span span, double period, int advance, float[] out) {
    int start = (int) span.start();
    int end = (int) span.end();
    int whole = (int) period;
    double before = 0;
    int first = Math.min(whole + 1, end - start);
    for (int t = start; t < start + first; t++) {
      before += row[t];
    }
    before /= first;
    double sum = whole * before;
    for (int t = start; t < end; t++) {
      double oldest = t - whole < start ? before : row[t - whole];
      sum += row[t] - oldest;
      if (t - advance >= start) {
        out[t - advance] = (float) (row[t - advance] - (sum + (period - whole) * oldest) / period);
      }
    }
    for (int t = Math.max(start, end - advance); t < end; t++) {
      out[t] = (float) (row[t] - before);
    }
  }

  private static double[][] sandwich(double[][] filters, double[][] covariance) {
    return Matrices.multiply(Matrices.multiply(filters, covariance), Matrices.transpose(filters));
  }
}
