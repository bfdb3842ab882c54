package org.eegflow.dsp.clean;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.eegflow.dsp.internal.Parallel;
import org.eegflow.dsp.signal.Position;

/** PREP's test of how well random subsets of the channels predict each one. */
final class Ransac {
  static final double WINDOW_SECONDS = 5;

  private static final int SUBSETS = 50;
  private static final int RANK = SUBSETS / 2 - 1;
  private static final int SEED = 435656;
  private static final RankNetwork NETWORK = new RankNetwork(SUBSETS, RANK);

  /**
   * The signal ends at 50 Hz, so at this rate a correlation differs from the full one by little.
   */
  private static final double SCREENING_RATE_HZ = 100;

  /** A screened correlation this near the limit is worked out again from every sample. */
  private static final double DOUBT = 0.03;

  private final Referenced signal;
  private final int screeningStride;
  private final int window;
  private final int[][] offsets = new int[SUBSETS][];

  /** By target, subset and source. */
  private final float[][][] weights;

  Ransac(Referenced signal, List<Position> positions, int subsetSize, double rateHz) {
    this.signal = signal;
    screeningStride = Math.max(1, (int) (rateHz / SCREENING_RATE_HZ));
    window = (int) Math.round(WINDOW_SECONDS * rateHz);
    weights = new float[positions.size()][SUBSETS][subsetSize];
    double[][] kernel = SphericalSpline.PERRIN.kernel(positions, positions);
    Twister random = new Twister(SEED);
    for (int s = 0; s < SUBSETS; s++) {
      int[] subset = draw(random, positions.size(), subsetSize);
      offsets[s] = Arrays.stream(subset).map(row -> row * Tiles.WIDTH).toArray();
      double[][] toAll = new double[kernel.length][subsetSize];
      for (int row = 0; row < toAll.length; row++) {
        for (int k = 0; k < subsetSize; k++) {
          toAll[row][k] = kernel[row][subset[k]];
        }
      }
      double[][] among = Arrays.stream(subset).mapToObj(k -> toAll[k]).toArray(double[][]::new);
      double[][] solved = SphericalSpline.PERRIN.weights(among, toAll);
      for (int row = 0; row < solved.length; row++) {
        for (int k = 0; k < subsetSize; k++) {
          weights[row][s][k] = (float) solved[row][k];
        }
      }
    }
  }

  /**
   * The rows whose windows below a correlation cover more than a share of the signal. A row is
   * dropped as soon as the windows to come cannot change its verdict.
   */
  int[] failing(double leastCorrelation, double share) {
    int windows = (signal.samples() - 1) / window;
    int allowed = (int) (share * signal.samples() / window);
    int[] poor = new int[weights.length];
    int[] open = IntStream.range(0, poor.length).toArray();
    int batch = Math.max(2, windows / 16);
    for (int done = 0; done < windows && open.length > 0; done += batch) {
      int first = done;
      int[] targets = open;
      double[][] scores = new double[Math.min(batch, windows - done)][];
      Parallel.forEach(
          scores.length, i -> scores[i] = screened(first + i, targets, leastCorrelation));
      for (double[] score : scores) {
        for (int i = 0; i < targets.length; i++) {
          poor[targets[i]] += score[i] < leastCorrelation ? 1 : 0;
        }
      }
      int left = windows - done - scores.length;
      open =
          Arrays.stream(open).filter(c -> poor[c] <= allowed && poor[c] + left > allowed).toArray();
    }
    return IntStream.range(0, poor.length).filter(row -> poor[row] > allowed).toArray();
  }

  private double[] screened(int number, int[] targets, double limit) {
    double[] scores = correlations(number, targets, screeningStride);
    int[] near =
        IntStream.range(0, scores.length)
            .filter(i -> Math.abs(scores[i] - limit) < DOUBT)
            .toArray();
    if (near.length > 0 && screeningStride > 1) {
      double[] exact = correlations(number, Arrays.stream(near).map(i -> targets[i]).toArray(), 1);
      for (int i = 0; i < near.length; i++) {
        scores[near[i]] = exact[i];
      }
    }
    return scores;
  }

  /** For some rows, the correlation in one window with the median of their predictions. */
  double[] correlations(int number, int[] targets, int stride) {
    int samples = (window + stride - 1) / stride;
    float[] tile = new float[weights.length * Tiles.WIDTH];
    float[] predictions = new float[SUBSETS * Tiles.WIDTH];
    double[][] sums = new double[targets.length][3];
    for (int done = 0; done < samples; done += Tiles.WIDTH) {
      int count = Math.min(Tiles.WIDTH, samples - done);
      signal.loadTile(number * window + done * stride, count, stride, tile);
      for (int i = 0; i < targets.length; i++) {
        predict(tile, weights[targets[i]], predictions);
        accumulate(tile, targets[i] * Tiles.WIDTH, predictions, count, sums[i]);
      }
    }
    return Arrays.stream(sums).mapToDouble(sum -> sum[0] / Math.sqrt(sum[1] * sum[2])).toArray();
  }

  private void predict(float[] tile, float[][] bySubset, float[] predictions) {
    for (int s = 0; s < SUBSETS; s++) {
      Tiles.combine(tile, offsets[s], bySubset[s], predictions, s * Tiles.WIDTH);
    }
    NETWORK.run(predictions);
  }

  private static void accumulate(float[] tile, int at, float[] ranked, int count, double[] sums) {
    double both = sums[0];
    double actual = sums[1];
    double predicted = sums[2];
    for (int lane = 0; lane < count; lane++) {
      double y = tile[at + lane];
      double p = ranked[RANK * Tiles.WIDTH + lane];
      both += y * p;
      actual += y * y;
      predicted += p * p;
    }
    sums[0] = both;
    sums[1] = actual;
    sums[2] = predicted;
  }

  /** PREP's own way to draw, which takes the two ends of the list half as often. */
  private static int[] draw(Twister random, int count, int size) {
    List<Integer> pool = new ArrayList<>(IntStream.range(0, count).boxed().toList());
    int[] subset = new int[size];
    for (int i = 0; i < size; i++) {
      subset[i] = pool.remove((int) Math.round((pool.size() - 1) * random.nextDouble()));
    }
    return subset;
  }
}
