package org.eegflow.dsp.ica;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * What a component's spectrum looks like. A band beyond Nyquist gives NaN.
 *
 * @param fastDb the level at 25 to 45 Hz over that at 2 to 7 Hz
 * @param slowDb the level at 1 to 3 Hz over that at 5 to 15 Hz
 * @param rhythmDb how far the clearest peak from 6 to 13 Hz stands out
 * @param mainsShare the share of all power that lies in a line at {@code mainsHz}
 */
record SpectrumTraits(
    double fastDb, double slowDb, int rhythmHz, double rhythmDb, int mainsHz, double mainsShare) {

  /** The densities are at 0, 1, 2 ... Hz. */
  static SpectrumTraits of(double[] density) {
    double[] db = Arrays.stream(density).map(power -> 10 * StrictMath.log10(power)).toArray();
    int rhythmHz =
        IntStream.rangeClosed(7, 13).reduce(6, (a, b) -> peakDb(db, b) > peakDb(db, a) ? b : a);
    int mainsHz = lineShare(density, 60) > lineShare(density, 50) ? 60 : 50;
    return new SpectrumTraits(
        level(db, 25, 45) - level(db, 2, 7),
        level(db, 1, 3) - level(db, 5, 15),
        rhythmHz,
        peakDb(db, rhythmHz),
        mainsHz,
        lineShare(density, mainsHz));
  }

  private static double level(double[] db, int lowHz, int highHz) {
    // The last fifth below Nyquist belongs to the amplifier's anti-aliasing filter.
    int last = Math.min(highHz, (int) (0.8 * (db.length - 1)));
    return last < lowHz ? Double.NaN : sum(db, lowHz, last) / (last - lowHz + 1);
  }

  private static double peakDb(double[] db, int hz) {
    return db[hz] - (db[hz - 3] + db[hz + 4]) / 2;
  }

  private static double lineShare(double[] density, int hz) {
    return hz + 1 >= density.length
        ? 0
        : (sum(density, hz - 1, hz + 1) - sum(density, hz - 5, hz - 3))
            / sum(density, 1, density.length - 1);
  }

  private static double sum(double[] values, int first, int last) {
    return Arrays.stream(values, first, last + 1).reduce(0, Double::sum);
  }
}
