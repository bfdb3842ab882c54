package org.eegflow.dsp.repair;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eegflow.dsp.internal.Parallel;
import org.eegflow.dsp.internal.Quantiles;
import org.eegflow.dsp.internal.linalg.Matrices;
import org.eegflow.dsp.signal.Position;
import org.eegflow.dsp.signal.Span;

/**
 * Removes blinks and glances only when, and in the bands where, they stand out. In each band a
 * minimum-variance beamformer reads the eyes' signals with as little of the brain's as it can.
 */
public final class Eyes {
  private static final double[] EDGES_HZ = {0, 2, 4, 8, 14, 22, 40};

  /** The bands below 8 Hz, by which a movement is told. */
  private static final int SLOW = 3;

  /** A band keeps this many times the power that the brain usually leaks into the beamformer. */
  private static final double KEPT = 1.5;

  /** A blink's {@link Peak#spike} is less than this share of its height, even a quick one's. */
  private static final double BLINK_SHARPNESS = 0.3;

  /** Diagonal loading, without which a small error in a map becomes a large one in the reading. */
  private static final double LOADING = 0.005;

  private final Frames frames;
  private final double rateHz;
  private final double[][] maps;
  private final BitSet moving = new BitSet();
  private final List<String> movements = new ArrayList<>();

  /**
   * What the beamformers read in a frame.
   *
   * @param bands a column for each movement
   * @param before the slow energy of all channels
   * @param after the same without the movements
   */
  private record Reading(double[][][] bands, Peak peak, double before, double after) {}

  /** Learns the eyes' maps from high-passed rows. */
  public Eyes(float[][] rows, double rateHz, List<Span> spans, List<Optional<Position>> positions) {
    frames = new Frames(rows, rateHz, spans, 1, EDGES_HZ);
    this.rateHz = rateHz;
    EyeMaps learner = new EyeMaps(rows, rateHz, spans, positions);
    Optional<double[]> vertical = learner.learn(0, 0.5, 1);
    Optional<double[]> horizontal = learner.learn(1, 0, 0);
    maps = Stream.of(vertical, horizontal).flatMap(Optional::stream).toArray(double[][]::new);
    vertical.ifPresent(map -> movements.add("blinks"));
    horizontal.ifPresent(map -> movements.add("sideways glances"));
    learner.activeSamples().forEach(moving::set);
  }

  /** The kinds of movement that the recording shows, in words. */
  public List<String> movements() {
    return List.copyOf(movements);
  }

  /**
   * Changes the rows in place, and says when.
   *
   * @param threshold how many times the brain's usual leak a movement's power must be
   */
  public List<Span> remove(double threshold) {
    if (maps.length == 0) {
      return List.of();
    }
    double[][][] filters = new double[frames.bands()][][];
    double[][] leaks = new double[frames.bands()][maps.length];
    // Not 0, in case the eyes are never still.
    double[][][] still = frames.covariances(frame -> isMoving(frames.core(frame)) ? 1e-3 : 1);
    for (int band = 0; band < filters.length; band++) {
      double[][] weighted =
          Matrices.multiply(maps, Spatial.inverse(Spatial.ridged(still[band], LOADING)));
      double[][] filter =
          Matrices.multiply(
              Spatial.inverse(Matrices.multiply(weighted, Matrices.transpose(maps))), weighted);
      double[][] leak = Spatial.seenThrough(filter, still[band]);
      filters[band] = Matrices.transpose(filter);
      for (int k = 0; k < maps.length; k++) {
        leaks[band][k] = leak[k][k] * frames.width(band);
      }
    }
    Reading[] readings = new Reading[frames.count()];
    Parallel.forEach(readings.length, frame -> readings[frame] = read(frame, filters));
    lowerToTypical(leaks, readings);
    double usualAfter =
        Quantiles.median(Arrays.stream(readings).mapToDouble(Reading::after).toArray());
    double usualSpike =
        Quantiles.median(Arrays.stream(readings).mapToDouble(r -> r.peak.spike()).toArray());
    boolean[] changed = new boolean[readings.length];
    frames.subtract(
        frame -> {
          Reading it = readings[frame];
          boolean spike =
              it.peak.spike() > Math.max(BLINK_SHARPNESS * it.peak.height(), 2.5 * usualSpike);
          // A large wave that the eyes do not account for only leaks into the beamformer.
          boolean foreign = it.after > 4 * usualAfter + 0.15 * it.before;
          changed[frame] = !spike && !foreign && gate(it.bands, leaks, threshold);
          return changed[frame]
              ? Arrays.stream(it.bands)
                  .map(band -> Matrices.multiply(band, maps))
                  .toArray(double[][][]::new)
              : Frames.NOTHING;
        });
    return frames.cores(frame -> changed[frame]);
  }

  /** A held gaze and a blink's tail are slow, pass for stillness, and so swell the mean leak. */
  private static void lowerToTypical(double[][] leaks, Reading[] readings) {
    for (int band = 0; band < leaks.length; band++) {
      double[][] energies = new double[readings.length][];
      for (int frame = 0; frame < readings.length; frame++) {
        energies[frame] = Spatial.energies(readings[frame].bands[band]);
      }
      double[] medians = Spatial.medians(energies);
      for (int k = 0; k < medians.length; k++) {
        leaks[band][k] = Math.min(leaks[band][k], medians[k]);
      }
    }
  }

  private boolean isMoving(Span span) {
    // The frame reaches this far beyond its core, but for the very ends of its window.
    long more = span.length() / 2;
    return !moving.get((int) Math.max(0, span.start() - more), (int) (span.end() + more)).isEmpty();
  }

  private Reading read(int frame, double[][][] filters) {
    double[][][] x = frames.read(frame);
    double[][][] bands = new double[x.length][][];
    Arrays.setAll(bands, band -> Matrices.multiply(x[band], filters[band]));
    double[][] slow = Spatial.joined(x, 0, SLOW);
    double[][] rest =
        Spatial.plus(slow, -1, Matrices.multiply(Spatial.joined(bands, 0, SLOW), maps));
    Peak highest =
        IntStream.range(0, maps.length)
            .mapToObj(k -> Peak.of(frames.wave(bands, k), rateHz))
            .max(Comparator.comparingDouble(Peak::height))
            .orElseThrow();
    return new Reading(
        bands,
        highest,
        Spatial.energy(Spatial.centred(slow)),
        Spatial.energy(Spatial.centred(rest)));
  }

  /** Scales each band of each movement down to what stands out, and says whether anything does. */
  private boolean gate(double[][][] bands, double[][] leaks, double threshold) {
    double[][] energies = Arrays.stream(bands).map(Spatial::energies).toArray(double[][]::new);
    boolean any = false;
    for (int k = 0; k < maps.length; k++) {
      double level = 0;
      for (int band = 0; band < SLOW; band++) {
        level += energies[band][k] / leaks[band][k] / SLOW;
      }
      any |= level > threshold;
      for (int band = 0; band < bands.length; band++) {
        double gain =
            level > threshold ? Math.max(0, 1 - KEPT * leaks[band][k] / energies[band][k]) : 0;
        for (double[] coefficient : bands[band]) {
          coefficient[k] *= gain;
        }
      }
    }
    return any;
  }
}
