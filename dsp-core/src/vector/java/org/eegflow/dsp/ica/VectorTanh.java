package org.eegflow.dsp.ica;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The Vector API twin of {@code Tanh}: components in lanes. */
final class VectorTanh {
  private static final VectorSpecies<Double> SPECIES =
      DoubleVector.SPECIES_PREFERRED.length() > 8
          ? DoubleVector.SPECIES_512
          : DoubleVector.SPECIES_PREFERRED;

  private VectorTanh() {}

  static void run(double[] u, double[] tanh, int frames, int width, double[] sums) {
    for (int lane = 0; lane < width; lane += SPECIES.length()) {
      decay(u, tanh, lane, frames * width, width);
      finish(u, tanh, lane, frames * width, width, sums);
    }
  }

  private static void decay(double[] u, double[] out, int lane, int end, int width) {
    DoubleVector one = DoubleVector.broadcast(SPECIES, 1.0);
    DoubleVector c2 = DoubleVector.broadcast(SPECIES, 1.0 / 2);
    DoubleVector c3 = DoubleVector.broadcast(SPECIES, 1.0 / 6);
    DoubleVector c4 = DoubleVector.broadcast(SPECIES, 1.0 / 24);
    DoubleVector c5 = DoubleVector.broadcast(SPECIES, 1.0 / 120);
    DoubleVector c6 = DoubleVector.broadcast(SPECIES, 1.0 / 720);
    DoubleVector c7 = DoubleVector.broadcast(SPECIES, 1.0 / 5040);
    DoubleVector scale = DoubleVector.broadcast(SPECIES, -1.0 / 32);
    DoubleVector far = DoubleVector.broadcast(SPECIES, 20.0);
    for (int at = lane; at < end; at += width) {
      DoubleVector r = DoubleVector.fromArray(SPECIES, u, at).abs().min(far).mul(scale);
      DoubleVector e =
          c7.fma(r, c6).fma(r, c5).fma(r, c4).fma(r, c3).fma(r, c2).fma(r, one).fma(r, one);
      e = e.mul(e);
      e = e.mul(e);
      e = e.mul(e);
      e = e.mul(e);
      e = e.mul(e);
      e.mul(e).intoArray(out, at);
    }
  }

  private static void finish(
      double[] u, double[] tanh, int lane, int end, int width, double[] sums) {
    DoubleVector zero = DoubleVector.zero(SPECIES);
    DoubleVector one = DoubleVector.broadcast(SPECIES, 1.0);
    DoubleVector sizes = DoubleVector.fromArray(SPECIES, sums, lane);
    DoubleVector squares = DoubleVector.fromArray(SPECIES, sums, width + lane);
    DoubleVector product = DoubleVector.fromArray(SPECIES, sums, 2 * width + lane);
    for (int at = lane; at < end; at += width) {
      DoubleVector x = DoubleVector.fromArray(SPECIES, u, at);
      DoubleVector e = DoubleVector.fromArray(SPECIES, tanh, at);
      DoubleVector above = one.add(e);
      DoubleVector t = one.sub(e).div(above);
      t.blend(t.neg(), x.lt(zero)).intoArray(tanh, at);
      sizes = sizes.add(x.abs());
      squares = t.fma(t, squares);
      product = product.mul(above);
    }
    sizes.intoArray(sums, lane);
    squares.intoArray(sums, width + lane);
    product.intoArray(sums, 2 * width + lane);
  }
}
