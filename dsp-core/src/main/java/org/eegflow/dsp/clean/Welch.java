package org.eegflow.dsp.clean;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.eegflow.dsp.Parallel;
import org.eegflow.dsp.linalg.Matrices;
import org.eegflow.dsp.signal.Span;
import org.eegflow.dsp.spectrum.Periodogram;
import org.eegflow.dsp.spectrum.Taper;

/** Mean spectra of half-overlapping Hann segments, each without its mean, inside some spans. */
public final class Welch {
  final Periodogram periodogram;
  private final int length;
  private final int[] starts;

  /** Where there are more than {@code most} segments, it takes that many, evenly spread. */
  public Welch(double seconds, double rateHz, List<Span> spans, int most) {
    length = Math.max(2, (int) Math.round(seconds * rateHz));
    // Zeros up to a power of two leave the density as it is, and make the transform far quicker.
    periodogram =
        new Periodogram(
            Arrays.copyOf(Taper.hann(length), 2 * Integer.highestOneBit(length - 1)), rateHz);
    IntStream.Builder found = IntStream.builder();
    for (Span span : spans) {
      for (long start = span.start(); start + length <= span.end(); start += length / 2) {
        found.add((int) start);
      }
    }
    int[] all = found.build().toArray();
    starts = new int[Math.min(most, all.length)];
    Arrays.setAll(starts, i -> all[(int) ((long) i * all.length / starts.length)]);
  }

  /** Whether no span is as long as a segment. */
  boolean isEmpty() {
    return starts.length == 0;
  }

  public double[][] densities(float[][] rows) {
    double[][] densities = new double[rows.length][];
    Parallel.forEach(rows.length, row -> densities[row] = density(rows[row]));
    return densities;
  }

  private double[] density(float[] row) {
    double[] mean = new double[periodogram.bins()];
    double[] segment = new double[periodogram.length()];
    for (int start : starts) {
      load(row, start, segment);
      double[] density = periodogram.density(segment, 0);
      for (int bin = 0; bin < mean.length; bin++) {
        mean[bin] += density[bin];
      }
    }
    return Matrices.scale(mean, 1.0 / starts.length);
  }

  private void load(float[] row, int start, double[] segment) {
    double sum = 0;
    for (int i = 0; i < length; i++) {
      sum += row[start + i];
    }
    double level = sum / length;
    for (int i = 0; i < length; i++) {
      segment[i] = row[start + i] - level;
    }
  }
}
