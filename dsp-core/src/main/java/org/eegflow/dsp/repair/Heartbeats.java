package org.eegflow.dsp.repair;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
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
 * The heart's field in the EEG, removed as a mean beat. An ECG lead times the beats. Without one,
 * they must have all that a discharge of the brain lacks: a steady pulse, the shape of a QRS
 * complex, and the field of a far source, which is an even slope across the head.
 */
public final class Heartbeats {
  private static final double[] EDGES_HZ = {4, 8, 14, 22, 32, 46};

  /** Where the spectrum of a QRS complex peaks. */
  private static final double QRS_HZ = 10;

  private static final int ROUNDS = 6;
  private static final int STARTS = 4;

  /** With a pulse that is steady for this share of the time, no better one is sought. */
  private static final double SURE = 0.8;

  private static final HeartRules RULES = HeartRules.USUAL;

  private final float[][] rows;
  private final double rateHz;
  private final List<Span> spans;
  private final int[] beats;
  private final double period;
  private final MeanBeat mean;

  private Heartbeats(float[][] rows, double rateHz, List<Span> spans, int[] beats) {
    this.rows = rows;
    this.rateHz = rateHz;
    this.spans = spans;
    this.beats = beats;
    period = period(beats);
    mean = new MeanBeat(rows, rateHz, spans, beats, period);
  }

  /** The beats of an ECG lead as it was recorded, if it shows a heart. The rows are high-passed. */
  public static Optional<Heartbeats> ofLead(
      float[] lead, float[][] rows, double rateHz, List<Span> spans) {
    int[] beats = EcgLead.beats(lead, rateHz, spans);
    if (beats.length == 0) {
      return Optional.empty();
    }
    double inLead = new MeanBeat(new float[][] {lead}, rateHz, spans, beats, period(beats)).swing();
    return Optional.of(new Heartbeats(rows, rateHz, spans, beats))
        .filter(found -> inLead > RULES.leastInLead() * found.mean.swing());
  }

  /**
   * The beats that high-passed rows show by themselves, if any.
   *
   * @param steady the share of the time that must lie between clear beats a usual period apart;
   *     0.25 by chance
   */
  public static Optional<Heartbeats> find(
      float[][] rows,
      double rateHz,
      List<Span> spans,
      List<Optional<Position>> positions,
      double steady) {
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
    Optional<Pulse> best = Optional.empty();
    for (float[] start : spikiest(three, rateHz)) {
      if (best.filter(pulse -> pulse.steadyShare() > SURE).isEmpty()) {
        Pulse pulse = sharpened(start, own, matched, rateHz, spans);
        if (pulse.isPlausible()
            && pulse.steadyShare() > best.map(Pulse::steadyShare).orElse(steady)) {
          best = Optional.of(pulse);
        }
      }
    }
    return best.map(Pulse::beats)
        .filter(beats -> beats.length >= RULES.fewestBeats())
        .filter(
            beats -> {
              MeanBeat mean = new MeanBeat(own, rateHz, spans, beats, period(beats));
              return mean.isQrs(Moments.covariance(own, spans))
                  && Spatial.explained(mean.map(), slopes) > RULES.leastSlopeShare();
            })
        .map(beats -> new Heartbeats(rows, rateHz, spans, beats));
  }

  /** The mean of the clear peaks gives a better map, and that in turn clearer peaks. */
  private static Pulse sharpened(
      float[] start, float[][] rows, float[][] matched, double rateHz, List<Span> spans) {
    Pulse pulse = new Pulse(start, rateHz, spans);
    for (int round = 0; round < ROUNDS && (round < 2 || pulse.steadyShare() < SURE); round++) {
      int[] beats =
          pulse.steadyShare() > SURE / 2 && pulse.isPlausible() ? pulse.beats() : pulse.clear();
      double[] map =
          new MeanBeat(rows, rateHz, spans, beats, 3 * RULES.qrsSeconds() * rateHz).map();
      pulse = new Pulse(Mixing.apply(new double[][] {map}, matched)[0], rateHz, spans);
    }
    return pulse;
  }

  private static double period(int[] beats) {
    return Quantiles.median(
        IntStream.range(1, beats.length).mapToDouble(i -> beats[i] - beats[i - 1]).toArray());
  }

  /** A signal whose mixture by any map is the matched filter for a QRS complex with that map. */
  private static float[][] matched(float[][] rows, double rateHz, List<Span> spans) {
    Frames frames = new Frames(rows, rateHz, spans, 0.5, EDGES_HZ);
    double[][][] covariances = frames.covariances(frame -> 1);
    Block[] weights = new Block[frames.bands()];
    for (int band = 0; band < weights.length; band++) {
      // The ridge keeps the filter from leaning on detail that a rough map does not get right.
      double[][] precision = Spatial.inverseOfDifferences(Spatial.ridged(covariances[band], 0.002));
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

  /** Whether the beats are as large as a discharge of the brain might be. */
  public boolean isLarge() {
    return Arrays.stream(Spatial.centred(mean.map()))
        .anyMatch(height -> Math.abs(height) > RULES.usualMicrovolts());
  }

  public int count() {
    return beats.length;
  }

  public double perMinute() {
    return 60 * rateHz / period;
  }

  /** Subtracts the mean beat from the rows in place. */
  public void remove() {
    mean.subtract(rows, spans, beats);
  }

  /** The mixtures of three white signals that have the highest peaks in a typical beat's time. */
  private static List<float[]> spikiest(float[][] signals, double rateHz) {
    record Way(double[][] weights, double height) {}
    List<Way> ways = new ArrayList<>();
    for (int code = 0; code < 27; code++) {
      double[] way = {code % 3 - 1, code / 3 % 3 - 1, code / 9 - 1};
      double[][] weights = {
        Matrices.scale(way, 1 / Math.sqrt(Math.max(1, Matrices.dot(way, way))))
      };
      ways.add(
          new Way(
              weights, Pulse.typicalTop(Mixing.apply(weights, signals)[0], (int) (1.2 * rateHz))));
    }
    return ways.stream()
        .sorted(Comparator.comparingDouble(way -> -way.height))
        .limit(STARTS)
        .map(way -> Mixing.apply(way.weights, signals)[0])
        .toList();
  }
}
