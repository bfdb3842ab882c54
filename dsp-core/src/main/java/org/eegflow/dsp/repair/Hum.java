package org.eegflow.dsp.repair;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.eegflow.dsp.internal.Parallel;
import org.eegflow.dsp.internal.linalg.Matrices;
import org.eegflow.dsp.signal.Span;

/**
 * Subtracts mains hum as a sinusoid and its harmonics. All channels together give the phase, which
 * wanders; against that phase each channel's own hum changes slowly, so that fitting it takes next
 * to nothing from the spectrum around it.
 */
public final class Hum {
  private static final double BLOCK_SECONDS = 0.25;
  private static final int MOST_HARMONICS = 5;

  /** Widths of the smoothing, in blocks: for the phase, and those from which a channel chooses. */
  private static final int PHASE_WIDTH = 2;

  private static final int[] WIDTHS = {32, 12, 4};

  private final int start;
  private final int samples;
  private final int blocks;

  private Hum(Span span, double rateHz) {
    start = (int) span.start();
    samples = (int) span.length();
    blocks = (int) (samples / (BLOCK_SECONDS * rateHz));
  }

  /** How many multiples of the mains are removed, itself included. */
  public static int harmonics(double mainsHz, double rateHz) {
    return (int) Math.min(MOST_HARMONICS, (rateHz / 2 - 1) / mainsHz);
  }

  /** Changes the rows in place, each span on its own. Spans under 1 s stay as they are. */
  public static void remove(float[][] rows, double rateHz, List<Span> spans, double mainsHz) {
    for (Span span : spans) {
      if (span.length() >= rateHz) {
        Hum hum = new Hum(span, rateHz);
        double[][] first = hum.track(rows, 2 * Math.PI * mainsHz / rateHz);
        double[][] carrier = {first[0].clone(), first[1].clone()};
        for (int harmonic = 1; harmonic <= harmonics(mainsHz, rateHz); harmonic++) {
          Parallel.forEach(rows.length, span.length(), row -> hum.subtract(rows[row], carrier));
          turn(carrier, first);
        }
      }
    }
  }

  /** The cosine and sine of the hum's phase at every sample. */
  private double[][] track(float[][] rows, double radiansASample) {
    double[][] steady = carrier(radiansASample, new double[blocks]);
    double[][][] each = new double[rows.length][][];
    Parallel.forEach(
        rows.length, samples, row -> each[row] = perNoise(amplitudes(rows[row], steady)));
    double[][] common =
        Arrays.stream(each)
            .max(Comparator.comparingDouble(z -> Spatial.energy(smoothed(z, PHASE_WIDTH, true))))
            .orElseThrow();
    // One step of a power iteration from the clearest channel turns the others into line with it.
    double[][] sum = new double[2][blocks];
    for (double[][] z : each) {
      double re = Matrices.dot(common[0], z[0]) + Matrices.dot(common[1], z[1]);
      double im = Matrices.dot(common[1], z[0]) - Matrices.dot(common[0], z[1]);
      for (int k = 0; k < blocks; k++) {
        sum[0][k] += re * z[0][k] - im * z[1][k];
        sum[1][k] += re * z[1][k] + im * z[0][k];
      }
    }
    double[][] smooth = smoothed(sum, PHASE_WIDTH, true);
    double[] phase = new double[blocks];
    for (int k = 0; k < blocks; k++) {
      double before = k == 0 ? 0 : phase[k - 1];
      double angle = -StrictMath.atan2(smooth[1][k], smooth[0][k]);
      phase[k] = before + Math.IEEEremainder(angle - before, 2 * Math.PI);
    }
    return carrier(radiansASample, phase);
  }

  private double[][] carrier(double radiansASample, double[] phase) {
    double[][] carrier = new double[2][samples];
    for (int k = 0; k + 1 < blocks; k++) {
      for (int t = from(k), end = from(k + 1); t < end; t++) {
        double angle = radiansASample * t + phase[k] + (phase[k + 1] - phase[k]) * along(k, t);
        carrier[0][t] = StrictMath.cos(angle);
        carrier[1][t] = StrictMath.sin(angle);
      }
    }
    return carrier;
  }

  /** The amplitudes of the cosine and the sine in each block. */
  private double[][] amplitudes(float[] row, double[][] carrier) {
    double[][] z = new double[2][blocks];
    for (int k = 0; k < blocks; k++) {
      int first = (int) ((long) k * samples / blocks);
      int end = (int) ((k + 1L) * samples / blocks);
      double level = 0;
      double cos = 0;
      double sin = 0;
      double cosAlone = 0;
      double sinAlone = 0;
      for (int t = first; t < end; t++) {
        level += row[start + t];
        cos += row[start + t] * carrier[0][t];
        sin += row[start + t] * carrier[1][t];
        cosAlone += carrier[0][t];
        sinAlone += carrier[1][t];
      }
      // A block holds no whole number of cycles, so its mean would pass for hum.
      z[0][k] = 2 * (cos - cosAlone * level / (end - first)) / (end - first);
      z[1][k] = 2 * (sin - sinAlone * level / (end - first)) / (end - first);
    }
    return z;
  }

  private void subtract(float[] row, double[][] carrier) {
    double[][] z = amplitudes(row, carrier);
    int width = WIDTHS[0];
    double least = Double.POSITIVE_INFINITY;
    for (int candidate : WIDTHS) {
      // The width that best predicts each block from the others.
      double error = Spatial.energy(Spatial.plus(z, -1, smoothed(z, candidate, false)));
      if (error < least) {
        least = error;
        width = candidate;
      }
    }
    double[][] a = smoothed(z, width, true);
    for (int k = 0; k + 1 < blocks; k++) {
      for (int t = from(k), end = from(k + 1); t < end; t++) {
        double along = along(k, t);
        double cos = a[0][k] + (a[0][k + 1] - a[0][k]) * along;
        double sin = a[1][k] + (a[1][k + 1] - a[1][k]) * along;
        row[start + t] -= (float) (cos * carrier[0][t] + sin * carrier[1][t]);
      }
    }
  }

  /** The first sample on the line from the middle of block k to the next. The outer lines go on. */
  private int from(int k) {
    return k == 0 ? 0 : k == blocks - 1 ? samples : (int) ((k + 0.5) * samples / blocks);
  }

  private double along(int k, int t) {
    return (t + 0.5) * ((double) blocks / samples) - (k + 0.5);
  }

  private static double[][] perNoise(double[][] z) {
    double noise = Spatial.energy(Spatial.plus(z, -1, smoothed(z, PHASE_WIDTH, false)));
    return Matrices.scale(z, noise > 0 ? 1 / Math.sqrt(noise) : 0);
  }

  /** A moving mean under a parabola that reaches zero just beyond {@code width} to either side. */
  private static double[][] smoothed(double[][] z, int width, boolean withItself) {
    int count = z[0].length;
    double[][] smooth = new double[2][count];
    double[] total = new double[count];
    for (int lag = -width; lag <= width; lag++) {
      double weight = lag == 0 && !withItself ? 0 : (width + 1.0) * (width + 1) - lag * lag;
      for (int k = Math.max(0, -lag); k < Math.min(count, count - lag); k++) {
        smooth[0][k] += weight * z[0][k + lag];
        smooth[1][k] += weight * z[1][k + lag];
        total[k] += weight;
      }
    }
    for (int k = 0; k < count; k++) {
      smooth[0][k] /= total[k];
      smooth[1][k] /= total[k];
    }
    return smooth;
  }

  /** Adds one phase to another. */
  private static void turn(double[][] carrier, double[][] by) {
    for (int t = 0; t < by[0].length; t++) {
      double cos = carrier[0][t] * by[0][t] - carrier[1][t] * by[1][t];
      carrier[1][t] = carrier[0][t] * by[1][t] + carrier[1][t] * by[0][t];
      carrier[0][t] = cos;
    }
  }
}
