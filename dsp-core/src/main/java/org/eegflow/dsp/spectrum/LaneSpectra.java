package org.eegflow.dsp.spectrum;

import static org.eegflow.dsp.spectrum.Kernels.LANES;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.eegflow.dsp.filter.IirFilter;
import org.eegflow.dsp.filter.ZeroPhase;
import org.eegflow.dsp.signal.Samples;
import org.eegflow.dsp.signal.Span;

/** The frames of eight channels at a time. A real frame is a complex one of half the length. */
final class LaneSpectra {
  /** Longer frames would take much memory, eight at a time, and leave the caches anyway. */
  private static final int MOST_SAMPLES = 1 << 16;

  /** The arrays that a thread used last. They are still in its cache, and need no clearing. */
  private static final ThreadLocal<Work> WORK = ThreadLocal.withInitial(() -> new Work(0, 0));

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

  private static final class Work {
    final double[] ring;
    final double[] re;
    final double[] im;
    final double[] cells;

    Work(int length, int bins) {
      ring = new double[length * LANES];
      re = new double[ring.length / 2];
      im = new double[ring.length / 2];
      cells = new double[bins * LANES];
    }
  }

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
    Work work = work();
    // Sample s is at s % length, so what overlapping frames share is interleaved only once.
    double[] ring = work.ring;
    double[] cells = work.cells;
    float[] row = new float[length];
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
      power(work, starts[i]);
      kernels.decibels(cells);
      Arrays.fill(pixels, 0);
      kernels.accumulate(cells, overlaps, shares, pixels);
      separate(pixels, out[i].column(), first);
      separate(cells, out[i].decibels(), first);
    }
  }

  /** The densities of one group of eight segments, after some zero-phase filters. */
  void densities(
      float[][] segments, int group, List<IirFilter> filters, Span bins, double[][] out) {
    Work work = work();
    ZeroPhase.interleaved(segments, group, filters, work.ring);
    power(work, 0);
    for (int row = group * LANES; row < Math.min(out.length, (group + 1) * LANES); row++) {
      out[row] =
          doubleLane(work.cells, (int) bins.start() * LANES + row % LANES, (int) bins.length());
    }
  }

  private Work work() {
    Work work = WORK.get();
    if (work.ring.length != length * LANES || work.cells.length != pairs.length / 2 * LANES) {
      work = new Work(length, pairs.length / 2);
      WORK.set(work);
    }
    return work;
  }

  private void power(Work work, long start) {
    kernels.taper(work.ring, (int) (start % length) * LANES, evenTaper, work.re);
    kernels.taper(work.ring, (int) ((start + 1) % length) * LANES, oddTaper, work.im);
    fft.transform(work.re, work.im);
    kernels.power(work.re, work.im, pairs, factors, work.cells);
  }

  private static double[] doubleLane(double[] values, int first, int count) {
    double[] line = new double[count];
    for (int i = 0; i < line.length; i++) {
      line[i] = values[first + i * LANES];
    }
    return line;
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
