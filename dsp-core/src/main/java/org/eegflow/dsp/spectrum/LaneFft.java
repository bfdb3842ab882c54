package org.eegflow.dsp.spectrum;

import static org.eegflow.dsp.spectrum.Kernels.LANES;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The complex Fourier transform of eight interleaved signals at once: Cooley and Tukey's, decimated
 * in frequency, in place. The output stays in digit-reversed order; see {@link #placeOf}.
 */
final class LaneFft {
  private static final int[] RADICES = {4, 2, 3, 5};

  /** So many complex values of eight lanes fit in a first-level cache. */
  private static final int CACHED = 256;

  private final Kernels kernels;
  private final int length;
  private final List<Pass> passes = new ArrayList<>();

  /** One pass over {@code span} values, in blocks of {@code radix} x {@code gap}. */
  private record Pass(int radix, int gap, int span, Turns pairs, Turns singles) {}

  private record Turns(int[] places, double[] factors) {}

  LaneFft(int length, Kernels kernels) {
    this.kernels = kernels;
    this.length = length;
    int block = length;
    int span = length;
    for (int radix : RADICES) {
      for (; block % radix == 0; block /= radix) {
        span = span > CACHED ? block : span;
        passes.add(pass(radix, block / radix, span));
      }
    }
  }

  /** Whether the length has no prime factor above 5. */
  static boolean supports(int length) {
    int rest = length;
    for (int radix : RADICES) {
      while (rest % radix == 0) {
        rest /= radix;
      }
    }
    return rest == 1;
  }

  /** The index at which the first lane of a frequency ends up. */
  int placeOf(int bin) {
    int rest = bin % length;
    int place = 0;
    for (Pass pass : passes) {
      place += rest % pass.radix() * pass.gap();
      rest /= pass.radix();
    }
    return place * LANES;
  }

  void transform(double[] re, double[] im) {
    descend(re, im, 0, 0, length * LANES);
  }

  /** Depth first, so that a part is finished while it is in the cache. */
  private void descend(double[] re, double[] im, int depth, int from, int to) {
    if (depth == passes.size()) {
      return;
    }
    Pass pass = passes.get(depth);
    for (int at = from; at < to; at += pass.span() * LANES) {
      int end = at + pass.span() * LANES;
      butterflies(pass, re, at, end);
      butterflies(pass, im, at, end);
      kernels.join(re, im, at, pass.pairs().places(), pass.pairs().factors());
      kernels.rotate(re, im, at, pass.singles().places(), pass.singles().factors());
      descend(re, im, depth + 1, at, end);
    }
  }

  private void butterflies(Pass pass, double[] x, int from, int to) {
    int gap = pass.gap() * LANES;
    switch (pass.radix()) {
      case 2 -> kernels.radix2(x, from, to, gap);
      case 3 -> kernels.radix3(x, from, to, gap);
      case 4 -> kernels.radix4(x, from, to, gap);
      default -> kernels.radix5(x, from, to, gap);
    }
  }

  private static Pass pass(int radix, int gap, int span) {
    IntStream.Builder pairs = IntStream.builder();
    IntStream.Builder singles = IntStream.builder();
    for (int place = 0; place < span; place++) {
      int output = place / gap % radix;
      if (output > 0 && 2 * output < radix) {
        pairs.add(place).add(place + (radix - 2 * output) * gap);
      } else if (2 * output == radix && place % gap > 0) {
        singles.add(place);
      }
    }
    return new Pass(radix, gap, span, turns(pairs, radix, gap), turns(singles, radix, gap));
  }

  private static Turns turns(IntStream.Builder chosen, int radix, int gap) {
    int[] places = chosen.build().toArray();
    double[] factors = new double[2 * places.length];
    for (int k = 0; k < places.length; k++) {
      int output = places[k] / gap % radix;
      double angle = 2 * Math.PI * output * (places[k] % gap) / (radix * gap);
      factors[2 * k] = StrictMath.cos(angle);
      factors[2 * k + 1] = StrictMath.sin(angle);
      places[k] *= LANES;
    }
    return new Turns(places, factors);
  }
}
