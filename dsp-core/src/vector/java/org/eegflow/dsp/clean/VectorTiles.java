package org.eegflow.dsp.clean;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** The Vector API twin of {@code Tiles}. Samples lie in lanes, so no sum crosses them. */
final class VectorTiles {
  static final int WIDTH = 64;

  private static final VectorSpecies<Float> SPECIES =
      FloatVector.SPECIES_PREFERRED.length() > 16
          ? FloatVector.SPECIES_512
          : FloatVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();

  private VectorTiles() {}

  static void combine(float[] tile, int[] offsets, float[] weights, float[] out, int outAt) {
    for (int lane = 0; lane < WIDTH; lane += 4 * LANES) {
      FloatVector s0 = FloatVector.zero(SPECIES);
      FloatVector s1 = s0;
      FloatVector s2 = s0;
      FloatVector s3 = s0;
      for (int k = 0; k < offsets.length; k++) {
        FloatVector weight = FloatVector.broadcast(SPECIES, weights[k]);
        int at = offsets[k] + lane;
        s0 = FloatVector.fromArray(SPECIES, tile, at).fma(weight, s0);
        s1 = FloatVector.fromArray(SPECIES, tile, at + LANES).fma(weight, s1);
        s2 = FloatVector.fromArray(SPECIES, tile, at + 2 * LANES).fma(weight, s2);
        s3 = FloatVector.fromArray(SPECIES, tile, at + 3 * LANES).fma(weight, s3);
      }
      s0.intoArray(out, outAt + lane);
      s1.intoArray(out, outAt + lane + LANES);
      s2.intoArray(out, outAt + lane + 2 * LANES);
      s3.intoArray(out, outAt + lane + 3 * LANES);
    }
  }

  static void order(float[] tile, int low, int high) {
    for (int lane = 0; lane < WIDTH; lane += LANES) {
      FloatVector a = FloatVector.fromArray(SPECIES, tile, low + lane);
      FloatVector b = FloatVector.fromArray(SPECIES, tile, high + lane);
      a.min(b).intoArray(tile, low + lane);
      a.max(b).intoArray(tile, high + lane);
    }
  }
}
