package org.eegflow.dsp.spectrum;

/**
 * The inner loops of a spectrogram, on eight interleaved signals: value k of a lane is at {@code 8
 * k + lane}. Both implementations do the same operations in the same order, so give the same bits.
 *
 * <p>A radix method works on the real or the imaginary parts alone, in blocks of radix x {@code
 * gap} values. It leaves the cosine sum of output q in place q and its sine sum in place radix - q,
 * which {@link #join} turns into the two complex outputs.
 */
interface Kernels {
  int LANES = 8;

  double SIN_120 = Math.sqrt(0.75);
  double COS_72 = StrictMath.cos(0.4 * Math.PI);
  double SIN_72 = StrictMath.sin(0.4 * Math.PI);
  double COS_144 = StrictMath.cos(0.8 * Math.PI);
  double SIN_144 = StrictMath.sin(0.8 * Math.PI);

  double FLOOR = 1e-20;
  double DB_PER_OCTAVE = 3.010299956639812;
  double DB_PER_NEPER = 8.685889638065037;
  long ONE_BITS = Double.doubleToRawLongBits(1);
  long ROOT_HALF_BITS = Double.doubleToRawLongBits(Math.sqrt(0.5));

  /** Weighs every second sample of a ring, from index {@code first}. */
  void taper(double[] ring, int first, double[] weights, double[] out);

  void radix2(double[] x, int from, int to, int gap);

  void radix3(double[] x, int from, int to, int gap);

  void radix4(double[] x, int from, int to, int gap);

  void radix5(double[] x, int from, int to, int gap);

  /** Makes C - iS and C + iS of each pair of places, and rotates each as {@link #rotate} does. */
  void join(double[] re, double[] im, int from, int[] pairs, double[] turns);

  /** Multiplies the value at each place by cos - i sin; {@code turns} holds the two in turn. */
  void rotate(double[] re, double[] im, int from, int[] places, double[] turns);

  /**
   * The power of real signals, from the transform of their even and odd samples as complex ones.
   *
   * @param pairs for each bin, its place and that of its mirror image
   * @param factors for each bin, the cosine and sine of its frequency, and a scale
   */
  void power(double[] re, double[] im, int[] pairs, double[] factors, double[] out);

  /** In place. */
  void decibels(double[] values);

  /** For each weight, adds a weighted cell to a pixel; {@code pairs} holds their places in turn. */
  void accumulate(double[] cells, int[] pairs, double[] weights, double[] pixels);
}
