package org.eegflow.dsp.filter;

import java.util.Arrays;
import java.util.List;
import org.eegflow.dsp.internal.Simd;

/** Runs sections over interleaved frames, in transposed direct form II. */
final class Sections {
  private static final int WIDTH = Lanes.WIDTH;

  /** Frames a call: they stay in the first-level cache from one pair of sections to the next. */
  private static final int TILE = 256;

  private Sections() {}

  /**
   * Filters {@code count} frames in place from frame {@code first}; {@code direction} is 1 or -1.
   */
  static void run(
      IirFilter filter, double[] state, double[] frames, int first, int count, int direction) {
    List<Section> sections = filter.sections();
    double[][] pairs = new double[sections.size() / 2][];
    Arrays.setAll(pairs, i -> coefficients(sections.get(2 * i), sections.get(2 * i + 1)));
    for (int done = 0; done < count; done += TILE) {
      int at = (first + direction * done) * WIDTH;
      int tile = Math.min(TILE, count - done);
      for (int pair = 0; pair < pairs.length; pair++) {
        int delays = 4 * WIDTH * pair;
        if (Simd.AVAILABLE) {
          VectorSections.runPair(pairs[pair], state, delays, frames, at, tile, direction * WIDTH);
        } else {
          runPair(pairs[pair], state, delays, frames, at, tile, direction * WIDTH);
        }
      }
    }
  }

  /** Sets the state as if one frame had been the input for ever. */
  static void settle(IirFilter filter, double[] state, double[] frames, int frame) {
    for (int lane = 0; lane < WIDTH; lane++) {
      double x = frames[frame * WIDTH + lane];
      int at = lane;
      for (Section section : filter.sections()) {
        double y = x * section.gainForConstant();
        state[at + WIDTH] = section.b2() * x - section.a2() * y;
        state[at] = section.b1() * x - section.a1() * y + state[at + WIDTH];
        x = y;
        at += 2 * WIDTH;
      }
    }
  }

  static double[] coefficients(Section s, Section t) {
    return new double[] {
      s.b0(), s.b1(), s.b2(), s.a1(), s.a2(), t.b0(), t.b1(), t.b2(), t.a1(), t.a2()
    };
  }

  /** The same operations in the same order as {@link VectorSections}, so the same bits. */
  static void runPair(
      double[] k, double[] z, int delays, double[] frames, int first, int count, int stride) {
    for (int lane = 0; lane < WIDTH; lane++) {
      int d = delays + lane;
      double z1 = z[d];
      double z2 = z[d + WIDTH];
      double w1 = z[d + 2 * WIDTH];
      double w2 = z[d + 3 * WIDTH];
      for (int i = 0, at = first + lane; i < count; i++, at += stride) {
        double x = frames[at];
        double y = x * k[0] + z1;
        z1 = x * k[1] + z2 - y * k[3];
        z2 = x * k[2] - y * k[4];
        double out = y * k[5] + w1;
        w1 = y * k[6] + w2 - out * k[8];
        w2 = y * k[7] - out * k[9];
        frames[at] = out;
      }
      z[d] = z1;
      z[d + WIDTH] = z2;
      z[d + 2 * WIDTH] = w1;
      z[d + 3 * WIDTH] = w2;
    }
  }
}
