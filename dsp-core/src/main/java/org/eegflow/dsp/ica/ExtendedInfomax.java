package org.eegflow.dsp.ica;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.eegflow.dsp.internal.linalg.Eigen;
import org.eegflow.dsp.internal.linalg.Matrices;
import org.eegflow.dsp.internal.linalg.Moments;
import org.eegflow.dsp.signal.Span;

/**
 * Independent component analysis by extended Infomax (Lee, Girolami and Sejnowski 1999,
 * doi:10.1162/089976699300016719), solved with Picard. The same input gives the same bits anywhere.
 *
 * @param tolerance the fit stops once no entry of the relative gradient is larger
 */
public record ExtendedInfomax(long seed, double tolerance, int mostIterations) {
  /** Smaller principal variances, relative to the largest, would turn into ghost components. */
  private static final double RANK_CUTOFF = 1e-7;

  /** Most of the way from a random start is found as well on every fourth sample. */
  private static final int ROUGH_THINNING = 4;

  private static final int ROUGH_ITERATIONS = 60;
  private static final double ROUGH_TOLERANCE = 0.01;

  /**
   * A decomposition. Components are sorted by the variance they explain; each map has an RMS of 1,
   * so activations are in the signal's unit, and its largest entry is positive.
   *
   * @param iterations those of the rough pass and of the pass over all samples together
   * @param gradient the largest entry of the relative gradient at the end
   */
  public record Fit(double[][] weights, double[][] sphere, int iterations, double gradient) {}

  /**
   * Fits up to {@code mostComponents} components to all samples of finite rows: fewer if the rows
   * span fewer dimensions, and nothing if that leaves under two.
   */
  public Optional<Fit> fit(float[][] rows, int mostComponents) {
    List<Span> all = List.of(new Span(0, rows[0].length));
    Eigen principal = Eigen.of(Moments.covariance(rows, all));
    int rank = Math.min(mostComponents, principal.rank(RANK_CUTOFF));
    if (rank < 2) {
      return Optional.empty();
    }
    double[][] sphere = principal.whitening(rank);
    WhiteData data = WhiteData.of(rows, Moments.means(rows, all), sphere);
    double[][] start = randomRotation(rank);
    int roughIterations = 0;
    if (data.samples() >= ROUGH_THINNING * rank * rank) {
      Picard rough = new Picard(data.thinned(ROUGH_THINNING), start);
      rough.run(ROUGH_TOLERANCE, Math.min(mostIterations, ROUGH_ITERATIONS));
      start = rough.weights();
      roughIterations = rough.iterations();
    }
    Picard picard = new Picard(data, start);
    picard.run(tolerance, mostIterations);
    return Optional.of(
        new Fit(
            arrange(picard.weights(), sphere),
            sphere,
            roughIterations + picard.iterations(),
            picard.largestGradient()));
  }

  private double[][] randomRotation(int size) {
    Random random = new Random(seed);
    double[][] symmetric = new double[size][size];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        symmetric[i][j] = random.nextDouble() - 0.5;
        symmetric[j][i] = symmetric[i][j];
      }
    }
    return Eigen.of(symmetric).vectors();
  }

  private static double[][] arrange(double[][] weights, double[][] sphere) {
    double[][] maps = Matrices.transpose(Matrices.pinv(Matrices.multiply(weights, sphere)));
    double[][] scaled = new double[weights.length][];
    for (int i = 0; i < scaled.length; i++) {
      double peak = Arrays.stream(maps[i]).reduce(0, (a, b) -> Math.abs(b) > Math.abs(a) ? b : a);
      double rms = Math.sqrt(Matrices.dot(maps[i], maps[i]) / maps[i].length);
      scaled[i] = Matrices.scale(weights[i], Math.copySign(rms, peak));
    }
    // The data are white, so a row's squared length is its component's variance.
    Arrays.sort(scaled, Comparator.comparingDouble(row -> -Matrices.dot(row, row)));
    return scaled;
  }
}
