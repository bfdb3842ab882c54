package org.eegflow.dsp.repair;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.eegflow.dsp.internal.Quantiles;
import org.eegflow.dsp.internal.linalg.Block;
import org.eegflow.dsp.internal.linalg.Matrices;
import org.eegflow.dsp.internal.linalg.Mixing;
import org.eegflow.dsp.internal.linalg.Moments;
import org.eegflow.dsp.signal.Position;
import org.eegflow.dsp.signal.Span;

/**
 * The heart's field in the EEG, found without an ECG lead and removed as a mean beat. The heart is
 * far away, so its field is an even slope across the head; that and a steady pulse tell it from
 * periodic discharges of the brain.
 */
public final class Heartbeats {
  private static final double[] EDGES_HZ = {4, 8, 14, 22, 32, 46};

  /** Where the spectrum of a QRS complex peaks. */
  private static final double QRS_HZ = 10;

  /** From the R peak to the Q and S troughs. */
  private static final double FLANK_SECONDS = 0.025;

  private static final int ROUNDS = 3;
  private static final double LEAST_SLOPE_SHARE = 0.75;
  private static final double BEFORE_SECONDS = 0.2;
  private static final double AFTER_SECONDS = 0.45;

  private final float[][] rows;
  private final double rateHz;
  private final List<Span> spans;
  private final Pulse pulse;
  private final int[] beats;

  private Heartbeats(float[][] rows, double rateHz, List<Span> spans, Pulse pulse) {
    this.rows = rows;
    this.rateHz = rateHz;
    this.spans = spans;
    this.pulse = pulse;
    beats = pulse.beats();
  }

  /**
   * The likeliest beats in high-passed rows, if any. Noise gives some too: see {@link
   * #steadyShare}.
   */
  public static Optional<Heartbeats> find(
      float[][] rows, double rateHz, List<Span> spans, List<Optional<Position>> positions) {
    int[] placed =
        IntStream.range(0, rows.length).filter(c -> positions.get(c).isPresent()).toArray();
    float[][] own = Arrays.stream(placed).mapToObj(c -> rows[c]).toArray(float[][]::new);
    double[][] slopes =
        Matrices.transpose(
            positions.stream()
                .flatMap(Optional::stream)
                .map(p -> new double[] {p.x(), p.y(), p.z()})
                .toArray(double[][]::new));
    float[][] matched = matched(own, rateHz, spans);
    float[][] three = Mixing.apply(slopes, matched);
    three = Mixing.apply(Spatial.whitening(Moments.covariance(three, spans)), three);
    Pulse pulse = new Pulse(spikiest(three, rateHz), rateHz, spans);
    double[] map = new double[placed.length];
    for (int round = 0; round < ROUNDS && pulse.isPlausible(); round++) {
      map = map(own, pulse.beats(), (int) Math.round(FLANK_SECONDS * rateHz));
      pulse = new Pulse(Mixing.apply(new double[][] {map}, matched)[0], rateHz, spans);
    }
    return pulse.isPlausible() && Spatial.explained(map, slopes) > LEAST_SLOPE_SHARE
        ? Optional.of(new Heartbeats(rows, rateHz, spans, pulse))
        : Optional.empty();
  }

  /** A signal whose mixture by any map is the matched filter for a QRS complex with that map. */
  private static float[][] matched(float[][] rows, double rateHz, List<Span> spans) {
    Frames frames = new Frames(rows, rateHz, spans, 0.5, EDGES_HZ);
    double[][][] covariances = frames.covariances(frame -> 1);
    Block[] weights = new Block[frames.bands()];
    for (int band = 0; band < weights.length; band++) {
      // The ridge keeps the filter from leaning on detail that a rough map does not get right.
      double[][] precision = Spatial.inverseOfDifferences(Spatial.ridged(covariances[band], 0.01));
      double x = frames.centreHz(band) / QRS_HZ;
      weights[band] = Block.of(Matrices.scale(precision, x * StrictMath.exp(-x * x / 2)));
    }
    return frames.signal(
        frame -> {
          double[][][] bands = frames.read(frame);
          Arrays.setAll(bands, band -> Spatial.times(bands[band], weights[band], rows.length));
          return bands;
        });
  }

  /** The mean height of the beats above their flanks, in each channel. */
  private static double[] map(float[][] rows, int[] beats, int flank) {
    double[] map = new double[rows.length];
    for (int c = 0; c < rows.length; c++) {
      float[] row = rows[c];
      for (int t : beats) {
        if (t >= flank && t + flank < row.length) {
          map[c] += (row[t] - 0.5 * row[t - flank] - 0.5 * row[t + flank]) / beats.length;
        }
      }
    }
    return map;
  }

  public int count() {
    return beats.length;
  }

  public double perMinute() {
    return 60 * rateHz / pulse.period();
  }

  /** Subtracts the mean beat from the rows in place. */
  public void remove() {
    int before = (int) (BEFORE_SECONDS * rateHz);
    double[][] template =
        template(before, (int) Math.min(before + AFTER_SECONDS * rateHz, pulse.period()));
    for (Span span : spans) {
      for (int beat : beatsIn(span)) {
        int start = beat - before;
        int end = (int) Math.min(template.length, span.end() - start);
        for (int c = 0; c < rows.length; c++) {
          for (int k = (int) Math.max(0, span.start() - start); k < end; k++) {
            rows[c][start + k] -= (float) template[k][c];
          }
        }
      }
    }
  }

  /** The mean beat, faded out where it holds no more than the brain leaves in such a mean. */
  private double[][] template(int before, int length) {
    double[][] sum = new double[length][rows.length];
    double[][] alternating = new double[length][rows.length];
    int count = 0;
    for (Span span : spans) {
      for (int beat : beatsIn(span)) {
        if (beat - before >= span.start() && beat - before + length <= span.end()) {
          int sign = count++ % 2 == 0 ? 1 : -1;
          addBeat(beat - before, 1, sum);
          addBeat(beat - before, sign, alternating);
        }
      }
    }
    // Adding the beats with alternating signs cancels the heart and leaves the rest.
    double noise = 1.5 * Spatial.energy(Spatial.centred(alternating)) / length;
    double[][] centred = Spatial.centred(sum);
    int reach = (int) Math.round(0.02 * rateHz);
    for (int k = 0; k < length; k++) {
      double[][] near =
          Arrays.copyOfRange(centred, Math.max(0, k - reach), Math.min(length, k + reach + 1));
      double energy = Spatial.energy(near) / near.length;
      double taper = Math.min(1, Math.min(k + 1.0, length - k) / (2 * reach));
      sum[k] = Matrices.scale(sum[k], energy > noise ? taper * (1 - noise / energy) / count : 0);
    }
    return sum;
  }

  private void addBeat(int start, int sign, double[][] sum) {
    for (int k = 0; k < sum.length; k++) {
      for (int c = 0; c < rows.length; c++) {
        sum[k][c] += sign * rows[c][start + k];
      }
    }
  }

  private int[] beatsIn(Span span) {
    return Arrays.stream(beats).filter(t -> t >= span.start() && t < span.end()).toArray();
  }

  /** The share of the time that lies between clear beats a usual period apart; 0.25 by chance. */
  public double steadyShare() {
    return pulse.steadyShare();
  }

  /** The mixture of three white signals that has the highest peak in a typical beat's time. */
  private static float[] spikiest(float[][] signals, double rateHz) {
    int window = (int) (1.2 * rateHz);
    double[] tops = new double[Math.max(1, signals[0].length / window)];
    float[] best = signals[0];
    double highest = 0;
    for (int code = 0; code < 27; code++) {
      double[] way = {code % 3 - 1, code / 3 % 3 - 1, code / 9 - 1};
      float[] mixed =
          Mixing.apply(
              new double[][] {
                Matrices.scale(way, 1 / Math.sqrt(Math.max(1, Matrices.dot(way, way))))
              },
              signals)[0];
      Arrays.fill(tops, 0);
      for (int t = 0; t < Math.min(mixed.length, tops.length * window); t++) {
        tops[t / window] = Math.max(tops[t / window], mixed[t]);
      }
      double typical = Quantiles.median(tops.clone());
      if (typical > highest) {
        highest = typical;
        best = mixed;
      }
    }
    return best;
  }
}
