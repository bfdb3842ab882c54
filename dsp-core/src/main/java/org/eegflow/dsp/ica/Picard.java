package org.eegflow.dsp.ica;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.eegflow.dsp.internal.linalg.Matrices;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Minimises the extended Infomax loss by preconditioned L-BFGS (Ablin, Cardoso and Gramfort 2018,
 * doi:10.1109/TSP.2018.2844203). Gradients and steps are square matrices laid out flat.
 */
final class Picard {
  private static final int MEMORY = 7;
  private static final int MOST_HALVINGS = 10;

  /**
   * Far from the minimum, the published method's steps overshoot and most passes over the data go
   * on halving them. So no entry of a step may exceed this, and the Hessian is damped with the
   * gradient. Neither moves the minimum.
   */
  private static final double LONGEST_STEP = 0.2;

  private static final double LEAST_CURVATURE = 0.03;

  private final WhiteData data;
  private final int n;
  private final Deque<Update> memory = new ArrayDeque<>();
  private double[][] w;
  private WhiteData.Means means;
  private double[] signs;
  private double[] gradient;
  private int iterations;

  private record Update(double[] step, double[] change, double weight) {}

  Picard(WhiteData data, double[][] start) {
    this.data = data;
    n = start.length;
    w = start;
    means = data.means(w);
    signs = signs(means);
    gradient = gradient(means, signs);
  }

  /** Goes on until no gradient entry exceeds the tolerance, or the loss stops falling. */
  void run(double tolerance, int mostIterations) {
    while (iterations < mostIterations && largestGradient() > tolerance) {
      iterations++;
      if (!advance(direction())) {
        memory.clear();
        if (!advance(Matrices.scale(gradient, -1))) {
          return;
        }
      }
    }
  }

  double[][] weights() {
    return w;
  }

  int iterations() {
    return iterations;
  }

  double largestGradient() {
    return largest(gradient);
  }

  private static double largest(double[] values) {
    double largest = 0;
    for (double value : values) {
      largest = Math.max(largest, Math.abs(value));
    }
    return largest;
  }

  /** Takes the longest halving of a step that lowers the loss, if there is one. */
  private boolean advance(double[] direction) {
    double[] step = Matrices.scale(direction, Math.min(1, LONGEST_STEP / largest(direction)));
    for (int halving = 0; halving < MOST_HALVINGS; halving++, step = Matrices.scale(step, 0.5)) {
      double[][] factor = Matrices.identity(n);
      for (int i = 0; i < n * n; i++) {
        factor[i / n][i % n] += step[i];
      }
      double[][] trial = Matrices.multiply(factor, w);
      WhiteData.Means found = data.means(trial);
      double change = -StrictMath.log(Math.abs(CommonOps_DDRM.det(new DMatrixRMaj(factor))));
      for (int i = 0; i < n; i++) {
        change +=
            (found.second()[i][i] - means.second()[i][i]) / 2
                + signs[i] * (found.logCosh()[i] - means.logCosh()[i]);
      }
      if (change < 0) {
        accept(trial, found, step);
        return true;
      }
    }
    return false;
  }

  private void accept(double[][] trial, WhiteData.Means found, double[] step) {
    double[] newSigns = signs(found);
    double[] newGradient = gradient(found, newSigns);
    double[] change = newGradient.clone();
    addScaled(change, -1, gradient);
    double along = Matrices.dot(step, change);
    if (!Arrays.equals(newSigns, signs)) {
      memory.clear();
    } else if (along > 0) {
      memory.addFirst(new Update(step, change, 1 / along));
      if (memory.size() > MEMORY) {
        memory.removeLast();
      }
    }
    w = trial;
    means = found;
    signs = newSigns;
    gradient = newGradient;
  }

  /** 1 for each component that is more peaked than a Gaussian, -1 for a flatter one. */
  private static double[] signs(WhiteData.Means means) {
    double[] signs = new double[means.sech2().length];
    Arrays.setAll(
        signs, i -> means.sech2()[i] * means.second()[i][i] >= means.tanh()[i][i] ? 1 : -1);
    return signs;
  }

  private static double[] gradient(WhiteData.Means means, double[] signs) {
    int n = signs.length;
    double[] gradient = new double[n * n];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        gradient[i * n + j] = means.second()[i][j] + signs[i] * means.tanh()[i][j];
      }
      gradient[i * n + i] -= 1;
    }
    return gradient;
  }

  private double[] direction() {
    double[] q = gradient.clone();
    List<Update> updates = List.copyOf(memory);
    double[] shares = new double[updates.size()];
    for (int k = 0; k < shares.length; k++) {
      shares[k] = updates.get(k).weight * Matrices.dot(updates.get(k).step, q);
      addScaled(q, -shares[k], updates.get(k).change);
    }
    double[] z = precondition(q);
    for (int k = shares.length - 1; k >= 0; k--) {
      Update update = updates.get(k);
      addScaled(z, shares[k] - update.weight * Matrices.dot(update.change, z), update.step);
    }
    return Matrices.scale(z, -1);
  }

  /** Solves with the Hessian that holds once the components are independent: 2 x 2 blocks. */
  private double[] precondition(double[] q) {
    double least = Math.max(LEAST_CURVATURE, Math.min(1, 2 * largestGradient()));
    double[] z = new double[n * n];
    for (int i = 0; i < n; i++) {
      z[i * n + i] = q[i * n + i] / (hessian(i, i) + 1);
      for (int j = 0; j < i; j++) {
        double a = hessian(i, j);
        double b = hessian(j, i);
        double lift = Math.max(0, least - (a + b - Math.sqrt((a - b) * (a - b) + 4)) / 2);
        a += lift;
        b += lift;
        z[i * n + j] = (b * q[i * n + j] - q[j * n + i]) / (a * b - 1);
        z[j * n + i] = (a * q[j * n + i] - q[i * n + j]) / (a * b - 1);
      }
    }
    return z;
  }

  private double hessian(int i, int j) {
    return Math.max(0, means.second()[j][j] + signs[i] * means.curvature()[i][j]);
  }

  private static void addScaled(double[] target, double factor, double[] values) {
    for (int i = 0; i < target.length; i++) {
      target[i] += factor * values[i];
    }
  }
}
