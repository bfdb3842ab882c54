package org.eegflow.dsp.repair;

/**
 * The size and sharpness of a wave. A spike of the brain rises and falls again within tens of
 * milliseconds; a blink, a glance or an electrode pop is slow on at least one side.
 *
 * @param height the largest absolute value
 * @param spike the most by which a sample tops both the 20 ms before it and the 20 ms after it
 * @param nextSpike the same, away from that sample
 */
record Peak(double height, double spike, double nextSpike) {
  private static final double SIDE_SECONDS = 0.02;
  private static final double APART_SECONDS = 0.07;

  static Peak of(double[] wave, double rateHz) {
    int reach = (int) Math.max(1, SIDE_SECONDS * rateHz);
    double[] spikes = new double[wave.length];
    double height = 0;
    int top = 0;
    for (int t = reach; t < wave.length - reach; t++) {
      height = Math.max(height, Math.abs(wave[t]));
      double sign = Math.signum(wave[t] - wave[t - 1]);
      if (sign * (wave[t] - wave[t + 1]) >= 0) {
        double rise = 0;
        double fall = 0;
        for (int k = 1; k <= reach; k++) {
          rise = Math.max(rise, sign * (wave[t] - wave[t - k]));
          fall = Math.max(fall, sign * (wave[t] - wave[t + k]));
        }
        // The factor makes up for a reach that is not a whole number of samples.
        spikes[t] = Math.min(rise, fall) * SIDE_SECONDS * rateHz / reach;
        top = spikes[t] > spikes[top] ? t : top;
      }
    }
    double next = 0;
    for (int t = 0; t < wave.length; t++) {
      next = Math.abs(t - top) > APART_SECONDS * rateHz ? Math.max(next, spikes[t]) : next;
    }
    return new Peak(height, spikes[top], next);
  }
}
