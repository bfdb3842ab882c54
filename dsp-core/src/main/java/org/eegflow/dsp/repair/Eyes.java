package org.eegflow.dsp.repair;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eegflow.dsp.filter.Butterworth;
import org.eegflow.dsp.internal.Parallel;
import org.eegflow.dsp.internal.Quantiles;
import org.eegflow.dsp.internal.linalg.Block;
import org.eegflow.dsp.internal.linalg.Matrices;
import org.eegflow.dsp.internal.linalg.Mixing;
import org.eegflow.dsp.internal.linalg.Moments;
import org.eegflow.dsp.signal.Position;
import org.eegflow.dsp.signal.Span;
import org.eegflow.dsp.signal.Spans;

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

  /** Away from where a movement was seen, its threshold is this many times as high. */
  private static final double UNSEEN = 2;

  /** As the clean recipe gives the EEG. */
  private static final double LEAD_CUTOFF_HZ = 0.5;

  private final Frames frames;
  private final int eeg;
  private final double rateHz;
  private final double[][] maps;

  /** For each map, the samples at which its movement was seen. */
  private final List<BitSet> seen = new ArrayList<>();

  private final BitSet blinks = new BitSet();
  private final List<String> movements = new ArrayList<>();
  private final double blinksPerMinute;

  /**
   * What the beamformers read in a frame.
   *
   * @param bands a column for each movement
   * @param before the slow energy of all channels
   * @param after the same without the movements
   * @param white that, with all patterns weighted alike
   */
  private record Reading(
      double[][][] bands, Peak peak, double before, double after, double white) {}

  /**
   * Learns the eyes' maps from high-passed rows, on a cap that {@link #canJudge} them.
   *
   * @param leads EOG leads as they were recorded, which sharpen the reading and stay as they are
   */
  public Eyes(
      float[][] rows,
      float[][] leads,
      double rateHz,
      List<Span> spans,
      List<Optional<Position>> positions) {
    float[][] all =
        Stream.concat(
                Stream.of(rows), Stream.of(leads).map(lead -> likeEeg(lead, rows, rateHz, spans)))
            .toArray(float[][]::new);
    frames = new Frames(all, rateHz, spans, 1, EDGES_HZ);
    this.rateHz = rateHz;
    eeg = rows.length;
    EyeMaps learnt = new EyeMaps(all, rateHz, spans, new EyeFields(positions));
    Optional<EyeMaps.Movement> vertical = learnt.blinks();
    Optional<EyeMaps.Movement> horizontal = learnt.glances();
    List<EyeMaps.Movement> found =
        Stream.of(vertical, horizontal).flatMap(Optional::stream).toList();
    maps = found.stream().map(EyeMaps.Movement::map).toArray(double[][]::new);
    found.forEach(
        one ->
            seen.add(Arrays.stream(one.samples()).collect(BitSet::new, BitSet::set, BitSet::or)));
    vertical.ifPresent(one -> Arrays.stream(one.events()).forEach(blinks::set));
    vertical.ifPresent(any -> movements.add("blinks"));
    horizontal.ifPresent(any -> movements.add("sideways glances"));
    blinksPerMinute = blinks.cardinality() * 60 * rateHz / Spans.length(spans);
  }

  /** Whether a cap has the frontal sites by which the eyes are told from the brain. */
  public static boolean canJudge(List<Optional<Position>> positions) {
    return new EyeFields(positions).canJudge();
  }

  public double blinksPerMinute() {
    return blinksPerMinute;
  }

  /** A high-passed copy with the power of the loudest EEG row, whatever its unit. */
  private static float[] likeEeg(float[] lead, float[][] rows, double rateHz, List<Span> spans) {
    float[] copy = Spatial.filtered(Butterworth.highpass(4, LEAD_CUTOFF_HZ, rateHz), lead, spans);
    double loudest =
        Stream.of(rows).mapToDouble(row -> Moments.variance(row, spans)).max().orElse(0);
    double gain = Math.sqrt(loudest / Math.max(Moments.variance(copy, spans), 1e-20));
    return Mixing.apply(new double[][] {{gain}}, new float[][] {copy})[0];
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

    // Not 0, in case the eyes are never still.
    double[][][] still = frames.covariances(frame -> isMoving(frame) ? 1e-3 : 1);
    double[][][] moving = frames.covariances(frame -> isMoving(frame) ? 1 : 0);
    Beamformers filters = new Beamformers(frames, maps, eeg, still, moving, SLOW);
    double[][] leaks = new double[frames.bands()][];
    Arrays.setAll(
        leaks, band -> Matrices.scale(filters.variances(band, still[band]), frames.width(band)));
    Reading[] readings = new Reading[frames.count()];
    Block whitening = Unrest.whitening(Spatial.pooled(frames, still, 0, SLOW));
    Parallel.forEach(readings.length, frame -> readings[frame] = read(frame, filters, whitening));
    double[] unrest = Unrest.of(Arrays.stream(readings).mapToDouble(Reading::white).toArray(), 3);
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
              it.peak.spike()
                  > Math.max(EyeRules.USUAL.mostSharpness() * it.peak.height(), 2.5 * usualSpike);
          // A large wave that the eyes do not account for only leaks into the beamformer.
          boolean foreign = it.after > 4 * usualAfter + 0.15 * it.before;
          // A clear blink goes all the same, but a spike on it keeps its fast part.
          changed[frame] =
              (isNear(blinks, frame, 1) || !(spike || (foreign && !isMoving(frame))))
                  && gate(
                      it.bands,
                      Matrices.scale(leaks, Math.sqrt(unrest[frame])),
                      seen.stream()
                          .mapToDouble(
                              one -> isNear(one, frame, 3) ? threshold : UNSEEN * threshold)
                          .toArray());
          return changed[frame]
              ? IntStream.range(0, spike ? SLOW : frames.bands())
                  .mapToObj(band -> filters.spread(band, it.bands[band]))
                  .toArray(double[][][]::new)
              : Frames.NOTHING;
        });
    return frames.cores(frame -> changed[frame]);
  }

  private boolean isMoving(int frame) {
    return seen.stream().anyMatch(one -> isNear(one, frame, 1));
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

  /** Whether a movement was seen within so many quarters of a frame from its core. */
  private boolean isNear(BitSet samples, int frame, int quarters) {
    Span core = frames.core(frame);
    long more = quarters * core.length() / 2;
    int next = samples.nextSetBit((int) Math.max(0, core.start() - more));
    return next >= 0 && next < core.end() + more;
  }

  private Reading read(int frame, Beamformers filters, Block whitening) {
    double[][][] x = frames.read(frame);
    double[][][] bands = new double[x.length][][];
    Arrays.setAll(bands, band -> filters.read(band, x[band]));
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
        Spatial.energy(Spatial.centred(rest)),
        Arrays.stream(Unrest.lengths(rest, whitening)).sum());
  }

  /** Scales each band of each movement down to what stands out, and says whether anything does. */
  private boolean gate(double[][][] bands, double[][] leaks, double[] thresholds) {
    double[][] energies = Arrays.stream(bands).map(Spatial::energies).toArray(double[][]::new);
    boolean any = false;
    for (int k = 0; k < maps.length; k++) {
      double level = 0;
      for (int band = 0; band < SLOW; band++) {
        level += energies[band][k] / leaks[band][k] / SLOW;
      }
      any |= level > thresholds[k];
      for (int band = 0; band < bands.length; band++) {
        double gain =
            level > thresholds[k] ? Math.max(0, 1 - KEPT * leaks[band][k] / energies[band][k]) : 0;
        for (double[] coefficient : bands[band]) {
          coefficient[k] *= gain;
        }
      }
    }
    return any;
  }
}
