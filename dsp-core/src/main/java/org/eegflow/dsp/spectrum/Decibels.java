package org.eegflow.dsp.spectrum;

/**
 * 10 log10 of a power, good to 1e-8 dB. It uses only the four operations, so unlike {@link
 * Math#log10} it gives the same bits on every processor, and it is several times faster.
 */
final class Decibels {
  /** Stands in for no power at all: -200 dB. */
  static final double FLOOR = Kernels.FLOOR;

  private Decibels() {}

  /** NaN for NaN or an infinity. */
  static double of(double power) {
    double x = power < FLOOR ? FLOOR : power;
    // x = m * 2^octaves with m between the roots of 1/2 and 2; then ln m = 2 atanh(s).
    long bits = Double.doubleToRawLongBits(x);
    long octaves = (bits - Kernels.ROOT_HALF_BITS) >> 52;
    double m = Double.longBitsToDouble(bits - (octaves << 52));
    double s = (m - 1) / (m + 1);
    double t = s * s;
    double atanh = s * (1 + t * (1.0 / 3 + t * (1.0 / 5 + t * (1.0 / 7 + t * (1.0 / 9)))));
    return (int) octaves * Kernels.DB_PER_OCTAVE + atanh * Kernels.DB_PER_NEPER + x * 0;
  }
}
