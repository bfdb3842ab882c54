package org.eegflow.dsp.spectrum;

import static org.eegflow.dsp.internal.Checks.require;

import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.eegflow.dsp.internal.Parallel;
import org.eegflow.dsp.signal.Span;

/**
 * Welch's power density, with the defaults of SciPy's {@code welch}: periodic Hann segments that
 * overlap by half, each without its mean. Threads may share one.
 */
public final class Welch {
  private final int length;
  private final Periodogram periodogram;

  public Welch(int segmentSamples, double rateHz) {
    this(segmentSamples, segmentSamples, rateHz);
  }

  private Welch(int segmentSamples, int transformSamples, double rateHz) {
    length = segmentSamples;
    periodogram = new Periodogram(Arrays.copyOf(Taper.hann(length), transformSamples), rateHz);
  }

  /** Adds zeros up to a power of two, which leave the density as it is and are far quicker. */
  public static Welch padded(double segmentSeconds, double rateHz) {
    int samples = Math.max(2, (int) Math.round(segmentSeconds * rateHz));
    return new Welch(samples, 2 * Integer.highestOneBit(samples - 1), rateHz);
  }

  /** The transform of one segment, which knows the frequencies. */
  public Periodogram segment() {
    return periodogram;
  }

  /** How many samples one segment starts after another. */
  public int hop() {
    return length - length / 2;
  }

  /** Where the whole segments inside some spans start: all, or {@code most}, evenly spread. */
  public int[] starts(List<Span> spans, int most) {
    IntStream.Builder found = IntStream.builder();
    for (Span span : spans) {
      for (long start = span.start(); start + length <= span.end(); start += hop()) {
        found.add((int) start);
      }
    }
    int[] all = found.build().toArray();
    int[] starts = new int[Math.min(most, all.length)];
    Arrays.setAll(starts, i -> all[(int) ((long) i * all.length / starts.length)]);
    return starts;
  }

  /** The mean density of a signal's whole segments, in squared units per hertz. */
  public double[] density(double[] signal) {
    require(
        signal.length >= length,
        "%s samples are fewer than one segment of %s",
        signal.length,
        length);
    return mean(
        (signal.length - length) / hop() + 1,
        (segment, index) -> System.arraycopy(signal, index * hop(), segment, 0, length));
  }

  /** Each row's mean density over the segments at some {@link #starts}; NaN if there are none. */
  public double[][] densities(float[][] rows, int[] starts) {
    double[][] densities = new double[rows.length][];
    Parallel.forEach(rows.length, row -> densities[row] = density(rows[row], starts));
    return densities;
  }

  private double[] density(float[] row, int[] starts) {
    return mean(
        starts.length,
        (segment, index) -> {
          for (int i = 0, start = starts[index]; i < length; i++) {
            segment[i] = row[start + i];
          }
        });
  }

  private double[] mean(int count, ObjIntConsumer<double[]> load) {
    double[] mean = new double[periodogram.bins()];
    Arrays.fill(mean, count == 0 ? Double.NaN : 0);
    double[] segment = new double[periodogram.length()];
    for (int index = 0; index < count; index++) {
      load.accept(segment, index);
      centre(segment);
      double[] density = periodogram.density(segment, 0);
      for (int bin = 0; bin < mean.length; bin++) {
        mean[bin] += density[bin] / count;
      }
    }
    return mean;
  }

  private void centre(double[] segment) {
    double sum = 0;
    for (int i = 0; i < length; i++) {
      sum += segment[i];
    }
    double mean = sum / length;
    for (int i = 0; i < length; i++) {
      segment[i] -= mean;
    }
  }
}
