package org.eegflow.dsp.clean;

/** Why PREP calls a channel bad. */
public enum ChannelFault {
  /** It has no signal for at least half of the time. */
  FLAT,
  /** Its amplitude is far from the others'. */
  DEVIATION,
  /** It has far more above 50 Hz than the others. */
  NOISE,
  /** Too often no other channel resembles it. */
  CORRELATION,
  /** Too often the other channels do not predict it. */
  RANSAC
}
