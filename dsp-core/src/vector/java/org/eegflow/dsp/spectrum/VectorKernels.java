package org.eegflow.dsp.spectrum;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The Vector API twin of {@code ScalarKernels}. Each method is small and calls no helper: the JIT
 * boxes every vector that crosses a call which it does not inline.
 */
final class VectorKernels implements Kernels {
  private static final VectorSpecies<Double> S =
      DoubleVector.SPECIES_PREFERRED.length() > LANES
          ? DoubleVector.SPECIES_512
          : DoubleVector.SPECIES_PREFERRED;
  private static final int STEP = S.length();

  @Override
  public void taper(double[] ring, int first, double[] weights, double[] out) {
    for (int lane = 0; lane < LANES; lane += STEP) {
      for (int k = 0, at = first; k < weights.length; k++, at += 2 * LANES) {
        at -= at >= ring.length ? ring.length : 0;
        DoubleVector.fromArray(S, ring, at + lane).mul(weights[k]).intoArray(out, k * LANES + lane);
      }
    }
  }

  @Override
  public void radix2(double[] x, int from, int to, int gap) {
    for (int i = from, end = from + gap; i < to; ) {
      DoubleVector a = DoubleVector.fromArray(S, x, i);
      DoubleVector b = DoubleVector.fromArray(S, x, i + gap);
      a.add(b).intoArray(x, i);
      a.sub(b).intoArray(x, i + gap);
      i += STEP;
      if (i == end) {
        i += gap;
        end = i + gap;
      }
    }
  }

  @Override
  public void radix3(double[] x, int from, int to, int gap) {
    for (int i = from, end = from + gap; i < to; ) {
      DoubleVector a = DoubleVector.fromArray(S, x, i);
      DoubleVector b = DoubleVector.fromArray(S, x, i + gap);
      DoubleVector c = DoubleVector.fromArray(S, x, i + 2 * gap);
      DoubleVector sum = b.add(c);
      a.add(sum).intoArray(x, i);
      a.sub(sum.mul(0.5)).intoArray(x, i + gap);
      b.sub(c).mul(SIN_120).intoArray(x, i + 2 * gap);
      i += STEP;
      if (i == end) {
        i += 2 * gap;
        end = i + gap;
      }
    }
  }

  @Override
  public void radix4(double[] x, int from, int to, int gap) {
    for (int i = from, end = from + gap; i < to; ) {
      DoubleVector a = DoubleVector.fromArray(S, x, i);
      DoubleVector b = DoubleVector.fromArray(S, x, i + gap);
      DoubleVector c = DoubleVector.fromArray(S, x, i + 2 * gap);
      DoubleVector d = DoubleVector.fromArray(S, x, i + 3 * gap);
      DoubleVector even = a.add(c);
      DoubleVector odd = b.add(d);
      even.add(odd).intoArray(x, i);
      a.sub(c).intoArray(x, i + gap);
      even.sub(odd).intoArray(x, i + 2 * gap);
      b.sub(d).intoArray(x, i + 3 * gap);
      i += STEP;
      if (i == end) {
        i += 3 * gap;
        end = i + gap;
      }
    }
  }

  @Override
  public void radix5(double[] x, int from, int to, int gap) {
    DoubleVector cos72 = DoubleVector.broadcast(S, COS_72);
    DoubleVector cos144 = DoubleVector.broadcast(S, COS_144);
    DoubleVector sin72 = DoubleVector.broadcast(S, SIN_72);
    DoubleVector sin144 = DoubleVector.broadcast(S, SIN_144);
    for (int i = from, end = from + gap; i < to; ) {
      DoubleVector a = DoubleVector.fromArray(S, x, i);
      DoubleVector b = DoubleVector.fromArray(S, x, i + gap);
      DoubleVector c = DoubleVector.fromArray(S, x, i + 2 * gap);
      DoubleVector d = DoubleVector.fromArray(S, x, i + 3 * gap);
      DoubleVector e = DoubleVector.fromArray(S, x, i + 4 * gap);
      DoubleVector outer = b.add(e);
      DoubleVector inner = c.add(d);
      DoubleVector outerStep = b.sub(e);
      DoubleVector innerStep = c.sub(d);
      a.add(outer).add(inner).intoArray(x, i);
      a.add(outer.mul(cos72)).add(inner.mul(cos144)).intoArray(x, i + gap);
      a.add(outer.mul(cos144)).add(inner.mul(cos72)).intoArray(x, i + 2 * gap);
      outerStep.mul(sin144).sub(innerStep.mul(sin72)).intoArray(x, i + 3 * gap);
      outerStep.mul(sin72).add(innerStep.mul(sin144)).intoArray(x, i + 4 * gap);
      i += STEP;
      if (i == end) {
        i += 4 * gap;
        end = i + gap;
      }
    }
  }

  @Override
  public void join(double[] re, double[] im, int from, int[] pairs, double[] turns) {
    for (int lane = from; lane < from + LANES; lane += STEP) {
      for (int k = 0; k < pairs.length; k += 2) {
        int p = lane + pairs[k];
        int q = lane + pairs[k + 1];
        DoubleVector cosRe = DoubleVector.fromArray(S, re, p);
        DoubleVector cosIm = DoubleVector.fromArray(S, im, p);
        DoubleVector sinRe = DoubleVector.fromArray(S, re, q);
        DoubleVector sinIm = DoubleVector.fromArray(S, im, q);
        DoubleVector x = cosRe.add(sinIm);
        DoubleVector y = cosIm.sub(sinRe);
        DoubleVector c = DoubleVector.broadcast(S, turns[2 * k]);
        DoubleVector s = DoubleVector.broadcast(S, turns[2 * k + 1]);
        x.mul(c).add(y.mul(s)).intoArray(re, p);
        y.mul(c).sub(x.mul(s)).intoArray(im, p);
        x = cosRe.sub(sinIm);
        y = cosIm.add(sinRe);
        c = DoubleVector.broadcast(S, turns[2 * k + 2]);
        s = DoubleVector.broadcast(S, turns[2 * k + 3]);
        x.mul(c).add(y.mul(s)).intoArray(re, q);
        y.mul(c).sub(x.mul(s)).intoArray(im, q);
      }
    }
  }

  @Override
  public void rotate(double[] re, double[] im, int from, int[] places, double[] turns) {
    for (int lane = from; lane < from + LANES; lane += STEP) {
      for (int k = 0; k < places.length; k++) {
        int p = lane + places[k];
        DoubleVector x = DoubleVector.fromArray(S, re, p);
        DoubleVector y = DoubleVector.fromArray(S, im, p);
        DoubleVector c = DoubleVector.broadcast(S, turns[2 * k]);
        DoubleVector s = DoubleVector.broadcast(S, turns[2 * k + 1]);
        x.mul(c).add(y.mul(s)).intoArray(re, p);
        y.mul(c).sub(x.mul(s)).intoArray(im, p);
      }
    }
  }

  @Override
  public void power(double[] re, double[] im, int[] pairs, double[] factors, double[] out) {
    for (int lane = 0; lane < LANES; lane += STEP) {
      for (int k = 0; k < pairs.length / 2; k++) {
        DoubleVector aRe = DoubleVector.fromArray(S, re, pairs[2 * k] + lane);
        DoubleVector aIm = DoubleVector.fromArray(S, im, pairs[2 * k] + lane);
        DoubleVector bRe = DoubleVector.fromArray(S, re, pairs[2 * k + 1] + lane);
        DoubleVector bIm = DoubleVector.fromArray(S, im, pairs[2 * k + 1] + lane);
        DoubleVector c = DoubleVector.broadcast(S, factors[3 * k]);
        DoubleVector s = DoubleVector.broadcast(S, factors[3 * k + 1]);
        DoubleVector oddRe = aIm.add(bIm);
        DoubleVector oddIm = bRe.sub(aRe);
        DoubleVector x = aRe.add(bRe).add(oddRe.mul(c)).add(oddIm.mul(s));
        DoubleVector y = aIm.sub(bIm).add(oddIm.mul(c)).sub(oddRe.mul(s));
        x.mul(x).add(y.mul(y)).mul(factors[3 * k + 2]).intoArray(out, k * LANES + lane);
      }
    }
  }

  @Override
  public void decibels(double[] values) {
    for (int i = 0; i < values.length; i += STEP) {
      DoubleVector x = DoubleVector.fromArray(S, values, i).max(FLOOR);
      LongVector bits = x.reinterpretAsLongs();
      LongVector biased = bits.add(ONE_BITS - ROOT_HALF_BITS).lanewise(VectorOperators.LSHR, 52);
      DoubleVector m =
          bits.add(ONE_BITS).sub(biased.lanewise(VectorOperators.LSHL, 52)).reinterpretAsDoubles();
      // Not every processor converts longs, so the exponent becomes the low digits of 2^52.
      DoubleVector octaves = biased.add(0x433L << 52).reinterpretAsDoubles().sub(0x1p52 + 1023);
      DoubleVector s = m.sub(1).div(m.add(1));
      DoubleVector t = s.mul(s);
      DoubleVector series = t.mul(1.0 / 9).add(1.0 / 7).mul(t).add(1.0 / 5).mul(t).add(1.0 / 3);
      DoubleVector atanh = series.mul(t).add(1).mul(s);
      octaves.mul(DB_PER_OCTAVE).add(atanh.mul(DB_PER_NEPER)).add(x.sub(x)).intoArray(values, i);
    }
  }

  @Override
  public void accumulate(double[] cells, int[] pairs, double[] weights, double[] pixels) {
    for (int lane = 0; lane < LANES; lane += STEP) {
      for (int k = 0; k < weights.length; k++) {
        int at = pairs[2 * k + 1] + lane;
        DoubleVector share = DoubleVector.fromArray(S, cells, pairs[2 * k] + lane).mul(weights[k]);
        DoubleVector.fromArray(S, pixels, at).add(share).intoArray(pixels, at);
      }
    }
  }
}
