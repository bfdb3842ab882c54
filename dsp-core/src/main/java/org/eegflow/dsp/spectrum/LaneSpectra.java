package org.eegflow.dsp.spectrum;

import static org.eegflow.dsp.spectrum.Kernels.LANES;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.eegflow.dsp.signal.Samples;
import org.eegflow.dsp.signal.Span;

/** The frames of eight channels at a time. A real frame is a complex one of half the length. */
final class LaneSpectra {
  /** Longer frames would take much memory, eight at a time, and leave the caches anyway. */
  private static final int MOST_SAMPLES = 1 << 16;

  private final Kernels kernels;
  private final LaneFft fft;
  private final int height;
  private final int length;
  private final double[] evenTaper;
  private final double[] oddTaper;
  private final int[] pairs;
  private final double[] factors;

  /** The area mean as one flat list, which runs faster than a short loop for each pixel. */
  private final int[] overlaps;

  private final double[] shares;

  LaneSpectra(Periodogram periodogram, Span bins, AreaMean frequencies, Kernels kernels) {
    this.kernels = kernels;
    height = frequencies.pixels();
    IntStream.Builder places = IntStream.builder();
    DoubleStream.Builder weights = DoubleStream.builder();
    for (int pixel = 0; pixel < height; pixel++) {
      for (int cell = frequencies.firstCell(pixel); cell <= frequencies.lastCell(pixel); cell++) {
        places.add(cell * LANES).add(pixel * LANES);
        weights.add(frequencies.weight(pixel, cell));
      }
    }
    overlaps = places.build().toArray();
    shares = weights.build().toArray();
    length = periodogram.length();
    int half = length / 2;
    fft = new LaneFft(half, kernels);
    evenTaper = IntStream.range(0, half).mapToDouble(k -> periodogram.weight(2 * k)).toArray();
    oddTaper = IntStream.range(0, half).mapToDouble(k -> periodogram.weight(2 * k + 1)).toArray();
    pairs = new int[2 * (int) bins.length()];
    factors = new double[3 * (int) bins.length()];
    for (int k = 0; k < pairs.length / 2; k++) {
      int bin = (int) bins.start() + k;
      pairs[2 * k] = fft.placeOf(bin);
      pairs[2 * k + 1] = fft.placeOf(half - bin);
      factors[3 * k] = StrictMath.cos(Math.PI * bin / half);
      factors[3 * k + 1] = StrictMath.sin(Math.PI * bin / half);
      factors[3 * k + 2] = periodogram.scale() / (bin == 0 || bin == half ? 8 : 4);
    }
  }

  static boolean supports(int length) {
    return length % 2 == 0 && length <= MOST_SAMPLES && LaneFft.supports(length / 2);
  }

  /** Fills in up to eight channels of each frame, from channel {@code first}. */
  void transform(Samples source, int[] rows, int first, long[] starts, FrameSpectra.Frame[] out) {
    int lanes = Math.min(LANES, rows.length - first);
    // Sample s is at s % length, so what overlapping frames share is interleaved only once.
    double[] ring = new double[length * LANES];
    float[] row = new float[length];
    double[] re = new double[ring.length / 2];
    double[] im = new double[ring.length / 2];
    double[] cells = new double[pairs.length / 2 * LANES];
    double[] pixels = new double[height * LANES];
    long loaded = 0;
    for (int i = 0; i < starts.length; i++) {
      long end = starts[i] + length;
      for (loaded = Math.max(loaded, starts[i]); loaded < end; ) {
        int at = (int) (loaded % length);
        int count = (int) Math.min(end - loaded, length - at);
        for (int lane = 0; lane < lanes; lane++) {
          source.copy(rows[first + lane], loaded, row, count);
          interleave(row, count, ring, at * LANES + lane);
        }
        loaded += count;
      }
      power(ring, starts[i], re, im, cells);
      kernels.decibels(cells);
      Arrays.fill(pixels, 0);
      kernels.accumulate(cells, overlaps, shares, pixels);
      separate(pixels, out[i].column(), first);
      separate(cells, out[i].decibels(), first);
    }
  }

  /** The densities of up to eight segments, from segment {@code first}. */
  void densities(double[][] segments, int first, double[][] out) {
    int lanes = Math.min(LANES, segments.length - first);
    double[] ring = new double[length * LANES];
    for (int lane = 0; lane < lanes; lane++) {
      interleave(segments[first + lane], ring, lane);
    }
    double[] re = new double[ring.length / 2];
    double[] im = new double[ring.length / 2];
    double[] cells = new double[pairs.length / 2 * LANES];
    power(ring, 0, re, im, cells);
    for (int lane = 0; lane < lanes; lane++) {
      double[] density = new double[pairs.length / 2];
      for (int bin = 0; bin < density.length; bin++) {
        density[bin] = cells[bin * LANES + lane];
      }
      out[first + lane] = density;
    }
  }

  private void power(double[] ring, long start, double[] re, double[] im, double[] cells) {
    kernels.taper(ring, (int) (start % length) * LANES, evenTaper, re);
    kernels.taper(ring, (int) ((start + 1) % length) * LANES, oddTaper, im);
    fft.transform(re, im);
    kernels.power(re, im, pairs, factors, cells);
  }

  private void interleave(double[] segment, double[] ring, int lane) {
    for (int i = 0; i < length; i++) {
      ring[lane + i * LANES] = segment[i];
    }
  }

  private static void separate(double[] values, float[][] rows, int first) {
    for (int row = first; row < Math.min(rows.length, first + LANES); row++) {
      rows[row] = lane(values, row - first);
    }
  }

  private static void interleave(float[] row, int count, double[] ring, int at) {
    for (int i = 0; i < count; i++) {
      ring[at + i * LANES] = row[i];
    }
  }

  private static float[] lane(double[] values, int lane) {
    float[] line = new float[values.length / LANES];
    for (int i = 0; i < line.length; i++) {
      line[i] = (float) values[i * LANES + lane];
    }
    return line;
  }
}
