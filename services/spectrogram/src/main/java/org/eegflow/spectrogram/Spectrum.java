package org.eegflow.spectrogram;

import java.util.Arrays;

/** A power density at evenly spaced frequencies from 0. */
record Spectrum(double stepHz, double[] density) {
  /** As a note for a later step. */
  double[] pack() {
    double[] packed = Arrays.copyOf(density, density.length + 1);
    packed[density.length] = stepHz;
    return packed;
  }

  static Spectrum unpack(double[] packed) {
    return new Spectrum(packed[packed.length - 1], Arrays.copyOf(packed, packed.length - 1));
  }

  double highestHz() {
    return stepHz * (density.length - 1);
  }

  /** Interpolated between bins, which matters only after resampling; NaN above the last. */
  double at(double hz) {
    double place = hz / stepHz;
    int below = (int) (place + 1e-6);
    double share = place - below;
    if (share < 1e-6) {
      return below < density.length ? density[below] : Double.NaN;
    }
    return below + 1 < density.length
        ? density[below] * (1 - share) + density[below + 1] * share
        : Double.NaN;
  }
}
