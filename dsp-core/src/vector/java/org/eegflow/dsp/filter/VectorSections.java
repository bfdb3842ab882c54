package org.eegflow.dsp.filter;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The Vector API twin of {@code Sections}: channels in lanes, two or three sections a pass. */
final class VectorSections {
  private static final VectorSpecies<Double> SPECIES =
      DoubleVector.SPECIES_PREFERRED.length() > 8
          ? DoubleVector.SPECIES_512
          : DoubleVector.SPECIES_PREFERRED;

  private VectorSections() {}

  static void run(
      double[] k, double[] z, int delays, double[] frames, int first, int count, int stride) {
    for (int lane = 0; lane < 8; lane += SPECIES.length()) {
      if (k.length == 10) {
        runTwo(k, z, delays + lane, frames, first + lane, count, stride);
      } else {
        runThree(k, z, delays + lane, frames, first + lane, count, stride);
      }
    }
  }

  private static void runTwo(
      double[] k, double[] z, int delays, double[] frames, int first, int count, int stride) {
    DoubleVector b0 = DoubleVector.broadcast(SPECIES, k[0]);
    DoubleVector b1 = DoubleVector.broadcast(SPECIES, k[1]);
    DoubleVector b2 = DoubleVector.broadcast(SPECIES, k[2]);
    DoubleVector a1 = DoubleVector.broadcast(SPECIES, k[3]);
    DoubleVector a2 = DoubleVector.broadcast(SPECIES, k[4]);
    DoubleVector d0 = DoubleVector.broadcast(SPECIES, k[5]);
    DoubleVector d1 = DoubleVector.broadcast(SPECIES, k[6]);
    DoubleVector d2 = DoubleVector.broadcast(SPECIES, k[7]);
    DoubleVector c1 = DoubleVector.broadcast(SPECIES, k[8]);
    DoubleVector c2 = DoubleVector.broadcast(SPECIES, k[9]);
    DoubleVector z1 = DoubleVector.fromArray(SPECIES, z, delays);
    DoubleVector z2 = DoubleVector.fromArray(SPECIES, z, delays + 8);
    DoubleVector w1 = DoubleVector.fromArray(SPECIES, z, delays + 16);
    DoubleVector w2 = DoubleVector.fromArray(SPECIES, z, delays + 24);
    for (int i = 0, at = first; i < count; i++, at += stride) {
      DoubleVector x = DoubleVector.fromArray(SPECIES, frames, at);
      DoubleVector y = x.mul(b0).add(z1);
      z1 = x.mul(b1).add(z2).sub(y.mul(a1));
      z2 = x.mul(b2).sub(y.mul(a2));
      DoubleVector out = y.mul(d0).add(w1);
      w1 = y.mul(d1).add(w2).sub(out.mul(c1));
      w2 = y.mul(d2).sub(out.mul(c2));
      out.intoArray(frames, at);
    }
    z1.intoArray(z, delays);
    z2.intoArray(z, delays + 8);
    w1.intoArray(z, delays + 16);
    w2.intoArray(z, delays + 24);
  }

  private static void runThree(
      double[] k, double[] z, int delays, double[] frames, int first, int count, int stride) {
    DoubleVector b0 = DoubleVector.broadcast(SPECIES, k[0]);
    DoubleVector b1 = DoubleVector.broadcast(SPECIES, k[1]);
    DoubleVector b2 = DoubleVector.broadcast(SPECIES, k[2]);
    DoubleVector a1 = DoubleVector.broadcast(SPECIES, k[3]);
    DoubleVector a2 = DoubleVector.broadcast(SPECIES, k[4]);
    DoubleVector d0 = DoubleVector.broadcast(SPECIES, k[5]);
    DoubleVector d1 = DoubleVector.broadcast(SPECIES, k[6]);
    DoubleVector d2 = DoubleVector.broadcast(SPECIES, k[7]);
    DoubleVector c1 = DoubleVector.broadcast(SPECIES, k[8]);
    DoubleVector c2 = DoubleVector.broadcast(SPECIES, k[9]);
    DoubleVector f0 = DoubleVector.broadcast(SPECIES, k[10]);
    DoubleVector f1 = DoubleVector.broadcast(SPECIES, k[11]);
    DoubleVector f2 = DoubleVector.broadcast(SPECIES, k[12]);
    DoubleVector e1 = DoubleVector.broadcast(SPECIES, k[13]);
    DoubleVector e2 = DoubleVector.broadcast(SPECIES, k[14]);
    DoubleVector z1 = DoubleVector.fromArray(SPECIES, z, delays);
    DoubleVector z2 = DoubleVector.fromArray(SPECIES, z, delays + 8);
    DoubleVector w1 = DoubleVector.fromArray(SPECIES, z, delays + 16);
    DoubleVector w2 = DoubleVector.fromArray(SPECIES, z, delays + 24);
    DoubleVector v1 = DoubleVector.fromArray(SPECIES, z, delays + 32);
    DoubleVector v2 = DoubleVector.fromArray(SPECIES, z, delays + 40);
    for (int i = 0, at = first; i < count; i++, at += stride) {
      DoubleVector x = DoubleVector.fromArray(SPECIES, frames, at);
      DoubleVector y = x.mul(b0).add(z1);
      z1 = x.mul(b1).add(z2).sub(y.mul(a1));
      z2 = x.mul(b2).sub(y.mul(a2));
      DoubleVector u = y.mul(d0).add(w1);
      w1 = y.mul(d1).add(w2).sub(u.mul(c1));
      w2 = y.mul(d2).sub(u.mul(c2));
      DoubleVector out = u.mul(f0).add(v1);
      v1 = u.mul(f1).add(v2).sub(out.mul(e1));
      v2 = u.mul(f2).sub(out.mul(e2));
      out.intoArray(frames, at);
    }
    z1.intoArray(z, delays);
    z2.intoArray(z, delays + 8);
    w1.intoArray(z, delays + 16);
    w2.intoArray(z, delays + 24);
    v1.intoArray(z, delays + 32);
    v2.intoArray(z, delays + 40);
  }
}
