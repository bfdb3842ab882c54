package org.eegflow.dsp.spectrum;

/** The kernels for a JVM without the Vector API. */
final class ScalarKernels implements Kernels {
  @Override
  public void taper(double[] ring, int first, double[] weights, double[] out) {
    for (int k = 0, at = first; k < weights.length; k++, at += 2 * LANES) {
      at -= at >= ring.length ? ring.length : 0;
      for (int lane = 0; lane < LANES; lane++) {
        out[k * LANES + lane] = ring[at + lane] * weights[k];
      }
    }
  }

  @Override
  public void radix2(double[] x, int from, int to, int gap) {
    for (int block = from; block < to; block += 2 * gap) {
      for (int i = block; i < block + gap; i++) {
        double a = x[i];
        x[i] = a + x[i + gap];
        x[i + gap] = a - x[i + gap];
      }
    }
  }

  @Override
  public void radix3(double[] x, int from, int to, int gap) {
    for (int block = from; block < to; block += 3 * gap) {
      for (int i = block; i < block + gap; i++) {
        double a = x[i];
        double b = x[i + gap];
        double c = x[i + 2 * gap];
        x[i] = a + (b + c);
        x[i + gap] = a - (b + c) * 0.5;
        x[i + 2 * gap] = (b - c) * SIN_120;
      }
    }
  }

  @Override
  public void radix4(double[] x, int from, int to, int gap) {
    for (int block = from; block < to; block += 4 * gap) {
      for (int i = block; i < block + gap; i++) {
        double a = x[i];
        double b = x[i + gap];
        double c = x[i + 2 * gap];
        double d = x[i + 3 * gap];
        x[i] = (a + c) + (b + d);
        x[i + gap] = a - c;
        x[i + 2 * gap] = (a + c) - (b + d);
        x[i + 3 * gap] = b - d;
      }
    }
  }

  @Override
  public void radix5(double[] x, int from, int to, int gap) {
    for (int block = from; block < to; block += 5 * gap) {
      for (int i = block; i < block + gap; i++) {
        double a = x[i];
        double outer = x[i + gap] + x[i + 4 * gap];
        double inner = x[i + 2 * gap] + x[i + 3 * gap];
        double outerStep = x[i + gap] - x[i + 4 * gap];
        double innerStep = x[i + 2 * gap] - x[i + 3 * gap];
        x[i] = a + outer + inner;
        x[i + gap] = a + outer * COS_72 + inner * COS_144;
        x[i + 2 * gap] = a + outer * COS_144 + inner * COS_72;
        x[i + 3 * gap] = outerStep * SIN_144 - innerStep * SIN_72;
        x[i + 4 * gap] = outerStep * SIN_72 + innerStep * SIN_144;
      }
    }
  }

  @Override
  public void join(double[] re, double[] im, int from, int[] pairs, double[] turns) {
    for (int k = 0; k < pairs.length; k += 2) {
      for (int lane = from; lane < from + LANES; lane++) {
        int p = lane + pairs[k];
        int q = lane + pairs[k + 1];
        double cosRe = re[p];
        double sinRe = re[q];
        re[p] = cosRe + im[q];
        re[q] = cosRe - im[q];
        im[q] = im[p] + sinRe;
        im[p] -= sinRe;
      }
    }
    rotate(re, im, from, pairs, turns);
  }

  @Override
  public void rotate(double[] re, double[] im, int from, int[] places, double[] turns) {
    for (int k = 0; k < places.length; k++) {
      for (int p = from + places[k]; p < from + places[k] + LANES; p++) {
        double x = re[p];
        re[p] = x * turns[2 * k] + im[p] * turns[2 * k + 1];
        im[p] = im[p] * turns[2 * k] - x * turns[2 * k + 1];
      }
    }
  }

  @Override
  public void power(double[] re, double[] im, int[] pairs, double[] factors, double[] out) {
    for (int k = 0; k < pairs.length / 2; k++) {
      for (int lane = 0; lane < LANES; lane++) {
        int a = pairs[2 * k] + lane;
        int b = pairs[2 * k + 1] + lane;
        double oddRe = im[a] + im[b];
        double oddIm = re[b] - re[a];
        double x = re[a] + re[b] + oddRe * factors[3 * k] + oddIm * factors[3 * k + 1];
        double y = im[a] - im[b] + oddIm * factors[3 * k] - oddRe * factors[3 * k + 1];
        out[k * LANES + lane] = (x * x + y * y) * factors[3 * k + 2];
      }
    }
  }

  @Override
  public void decibels(double[] values) {
    for (int i = 0; i < values.length; i++) {
      values[i] = Decibels.of(values[i]);
    }
  }

  @Override
  public void accumulate(double[] cells, int[] pairs, double[] weights, double[] pixels) {
    for (int k = 0; k < weights.length; k++) {
      for (int lane = 0; lane < LANES; lane++) {
        pixels[pairs[2 * k + 1] + lane] += cells[pairs[2 * k] + lane] * weights[k];
      }
    }
  }
}
