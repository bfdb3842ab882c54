package org.eegflow.dsp.repair;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.eegflow.dsp.internal.Parallel;
import org.eegflow.dsp.internal.linalg.Block;
import org.eegflow.dsp.internal.linalg.Matrices;
import org.eegflow.dsp.signal.Span;

/**
 * Electrode pops and spells of loose contact: large, slow swings in one channel that no other
 * shares. For as long as they last, and in the bands that they spoil, the channel is drawn to its
 * regression on the others. The idea is that of STAR (de Cheveigné 2016,
 * doi:10.1016/j.jneumeth.2016.01.005).
 */
public final class ContactFaults {
  private static final double[] EDGES_HZ = {0, 3, 8, 14, 30, 60, Double.MAX_VALUE};
  private static final double SOUGHT_BELOW_HZ = 14;

  private static final ContactRules RULES = ContactRules.USUAL;

  private final Frames frames;
  private final int channels;
  private final double rateHz;
  private final boolean[][] faulty;

  /**
   * Finds the faults in high-passed rows.
   *
   * @param threshold how many times its usual unexplained power a channel has in a fault
   */
  public ContactFaults(float[][] rows, double rateHz, List<Span> spans, double threshold) {
    frames = new Frames(rows, rateHz, spans, 1, EDGES_HZ);
    channels = rows.length;
    this.rateHz = rateHz;
    faulty = new boolean[frames.count()][channels];
    find(threshold);
  }

  /** The times at which a channel is faulty. */
  public List<Span> spans(int channel) {
    return frames.cores(frame -> faulty[frame][channel]);
  }

  private void find(double threshold) {
    int count = frames.count();
    int bands = frames.bandsBelow(SOUGHT_BELOW_HZ);
    // With the faults in the covariance, no channel's prediction leans on an unsteady one.
    double[][] covariance = Spatial.pooled(frames, frames.covariances(frame -> 1), 0, bands);
    Block weights = Agreement.residuals(Spatial.inverseOfDifferences(covariance));
    double[][] own = new double[count][];
    double[][] left = new double[count][];
    double[][] slow = new double[count][];
    double[][] predicted = new double[count][];
    Parallel.forEach(
        count,
        frame -> {
          double[][] x = Spatial.centred(Spatial.joined(frames.read(frame), 0, bands));
          double[][] residual = Spatial.times(x, weights, channels);
          own[frame] = Spatial.energies(x);
          left[frame] = Spatial.energies(residual);
          slow[frame] = Spatial.energies(Arrays.copyOf(residual, frames.width(0)));
          predicted[frame] = Spatial.energies(Spatial.plus(x, 1.0 / channels - 1, residual));
        });
    double[] usualOwn = Spatial.medians(own);
    double[] usualLeft = Spatial.medians(left);
    for (int c = 0; c < channels; c++) {
      for (int f = 0; f < count; f++) {
        boolean alone =
            predicted[f][c] < Math.min(0.3 * own[f][c], 0.05 * own[f][c] + 2 * usualOwn[c]);
        boolean large = left[f][c] > threshold * usualLeft[c] && own[f][c] > 3 * usualOwn[c];
        boolean goesOn =
            frames.follows(f) && faulty[f - 1][c] && left[f][c] > RULES.lasting() * usualLeft[c];
        faulty[f][c] = goesOn || (alone && large && slow[f][c] > RULES.slowShare() * left[f][c]);
      }
      for (int f = count - 1; f > 0; f--) {
        faulty[f - 1][c] |=
            frames.follows(f) && faulty[f][c] && left[f - 1][c] > RULES.lasting() * usualLeft[c];
      }
      spareSpikes(c, weights);
    }
  }

  /**
   * Unmarks the spells whose peaks fall as fast as they rise and, unlike those of noise, stand
   * alone.
   */
  private void spareSpikes(int channel, Block weights) {
    for (int from = 0, to; from < frames.count(); from = Math.max(to, from + 1)) {
      double spikes = 0;
      double heights = 0;
      double others = 0;
      for (to = from; to < frames.count() && faulty[to][channel]; to++) {
        double[][][] bands = Arrays.copyOf(frames.read(to), frames.bandsBelow(60));
        Arrays.setAll(bands, band -> Spatial.times(bands[band], weights, channels));
        Peak peak = Peak.of(frames.wave(bands, channel), rateHz);
        spikes += peak.spike() * peak.height();
        heights += peak.height() * peak.height();
        others += peak.nextSpike() * peak.height();
      }
      for (int frame = from; frame < to; frame++) {
        faulty[frame][channel] = spikes < RULES.popSharpness() * heights || others > 0.5 * spikes;
      }
    }
  }

  /** Repairs the rows in place. */
  public void repair() {
    IntPredicate sound = frame -> faultyIn(frame).length == 0;
    long soundFrames = IntStream.range(0, frames.count()).filter(sound).count();
    if (soundFrames == frames.count()) {
      return;
    }
    boolean enough = soundFrames >= Math.max(channels, frames.count() / 5);
    double[][][] precisions =
        Arrays.stream(frames.covariances(frame -> !enough || sound.test(frame) ? 1 : 0))
            .map(Spatial::inverseOfDifferences)
            .toArray(double[][][]::new);
    frames.subtract(
        frame -> {
          int[] bad = faultyIn(frame);
          if (bad.length == 0 || 2 * bad.length > channels) {
            return Frames.NOTHING;
          }
          double[][][] bands = frames.read(frame);
          Arrays.setAll(bands, band -> fault(bands[band], precisions[band], bad));
          return bands;
        });
  }

  /** What the sound channels do not predict of the bad ones, as far as that is more than usual. */
  private double[][] fault(double[][] x, double[][] precision, int[] bad) {
    double[][] rows = Arrays.stream(bad).mapToObj(c -> precision[c]).toArray(double[][]::new);
    double[][] among = new double[bad.length][];
    Arrays.setAll(among, i -> Arrays.stream(bad).mapToDouble(c -> rows[i][c]).toArray());
    double[][] usual = Spatial.inverse(among);
    double[][] residual = Matrices.multiply(x, Matrices.transpose(Matrices.multiply(usual, rows)));
    double[] energies = Spatial.energies(residual);
    double[][] fault = new double[x.length][channels];
    for (int i = 0; i < bad.length; i++) {
      double expected = x.length * usual[i][i];
      double gain = energies[i] > expected ? 1 - expected / energies[i] : 0;
      for (int k = 0; k < x.length; k++) {
        fault[k][bad[i]] = gain * residual[k][i];
      }
    }
    return fault;
  }

  private int[] faultyIn(int frame) {
    return IntStream.range(0, channels).filter(c -> faulty[frame][c]).toArray();
  }
}
