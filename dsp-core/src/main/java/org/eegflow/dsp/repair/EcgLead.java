package org.eegflow.dsp.repair;

import java.util.Arrays;
import java.util.List;
import org.eegflow.dsp.filter.Butterworth;
import org.eegflow.dsp.internal.linalg.Mixing;
import org.eegflow.dsp.signal.Span;
import org.eegflow.dsp.signal.Spans;

/** Finds the beats in an ECG lead, at any rhythm. Ectopic beats and artifacts are passed over. */
final class EcgLead {
  private static final HeartRules RULES = HeartRules.USUAL;

  /** The band in which a QRS complex outweighs the T wave, the baseline and muscle. */
  private static final double LOW_HZ = 6;

  private static final double HIGH_HZ = 30;

  private EcgLead() {}

  /** The samples of the R peaks; none if the lead shows no heart. */
  static int[] beats(float[] lead, double rateHz, List<Span> spans) {
    float[] x =
        Spatial.filtered(
            Butterworth.bandpass(2, LOW_HZ, Math.min(HIGH_HZ, 0.45 * rateHz), rateHz), lead, spans);
    float[] turned = Mixing.apply(new double[][] {{-1}}, new float[][] {x})[0];
    int window = (int) (RULES.longestSeconds() * rateHz);
    double up = Pulse.typicalTop(Spans.join(x, spans), window);
    double down = Pulse.typicalTop(Spans.join(turned, spans), window);
    float[] upright = up >= down ? x : turned;
    int reach = (int) (RULES.shortestSeconds() * rateHz);
    int[] peaks =
        Arrays.stream(Pulse.peaks(upright, spans, 0.4 * Math.max(up, down), reach))
            .filter(
                t -> t >= reach && t + reach < x.length && upright[t] < 2.5 * Math.max(up, down))
            .toArray();
    if (peaks.length < RULES.fewestBeats()) {
      return new int[0];
    }
    double[] mean = new double[reach + 1];
    for (int peak : peaks) {
      double[] one = around(upright, peak, reach / 2, mean.length);
      Arrays.setAll(mean, k -> mean[k] + one[k]);
    }
    int[] alike =
        Arrays.stream(peaks)
            .filter(
                t ->
                    Spatial.correlation(around(upright, t, reach / 2, mean.length), mean)
                        > RULES.leastResemblance())
            .toArray();
    boolean heart =
        alike.length >= RULES.fewestBeats()
            && 2 * alike.length > peaks.length
            && alike.length * RULES.longestSeconds() * rateHz > Spans.length(spans);
    return heart ? alike : new int[0];
  }

  private static double[] around(float[] x, int peak, int before, int length) {
    double[] part = new double[length];
    Arrays.setAll(part, k -> x[peak - before + k]);
    return part;
  }
}
