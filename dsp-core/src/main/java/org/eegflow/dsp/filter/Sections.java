package org.eegflow.dsp.filter;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.eegflow.dsp.internal.Simd;

/** Runs sections over interleaved frames, in transposed direct form II. */
final class Sections {
  private static final int WIDTH = Lanes.WIDTH;

  /** Frames a call: they stay in the first-level cache from one pass to the next. */
  private static final int TILE = 256;

  private static final int COEFFICIENTS = 5;

  private Sections() {}

  /**
   * Filters {@code count} frames in place from frame {@code first}; {@code direction} is 1 or -1.
   */
  static void run(
      IirFilter filter, double[] state, double[] frames, int first, int count, int direction) {

    for (int done = 0; done < count; done += TILE) {
      int at = (first + direction * done) * WIDTH;
      int tile = Math.min(TILE, count - done);
      int delays = 0;
      for (double[] pass : filter.passes()) {
        if (Simd.AVAILABLE) {
          VectorSections.run(pass, state, delays, frames, at, tile, direction * WIDTH);
        } else {
          run(pass, state, delays, frames, at, tile, direction * WIDTH);
        }
        delays += pass.length / COEFFICIENTS * 2 * WIDTH;
      }
    }
  }

  /** Sets the state as if one frame had been the input for ever. */
  static void settle(IirFilter filter, double[] state, double[] frames, int frame) {
    double[] inputs = Arrays.copyOfRange(frames, frame * WIDTH, (frame + 1) * WIDTH);
    int at = 0;
    for (Section section : filter.sections()) {
      double gain = section.gainForConstant();
      for (int lane = 0; lane < WIDTH; lane++, at++) {
        double x = inputs[lane];
        double y = x * gain;
        state[at + WIDTH] = section.b2() * x - section.a2() * y;
        state[at] = section.b1() * x - section.a1() * y + state[at + WIDTH];
        inputs[lane] = y;
      }
      at += WIDTH;
    }
  }

  /**
   * The coefficients for each pass over the frames. One section alone would wait for its own
   * results, so a pass takes two, and the last of an odd number takes three.
   */
  static List<double[]> passes(List<Section> sections) {
    List<double[]> passes = new ArrayList<>();
    for (int from = 0, to = 0; to < sections.size(); from = to) {
      to += sections.size() - from == 3 ? 3 : 2;
      passes.add(
          sections.subList(from, to).stream()
              .flatMapToDouble(s -> DoubleStream.of(s.b0(), s.b1(), s.b2(), s.a1(), s.a2()))
              .toArray());
    }
    return List.copyOf(passes);
  }

  /** The same operations on each value as {@link VectorSections}, so the same bits. */
  static void run(
      double[] k, double[] z, int delays, double[] frames, int first, int count, int stride) {
    for (int c = 0, d = delays; c < k.length; c += COEFFICIENTS, d += 2 * WIDTH) {
      double b0 = k[c];
      double b1 = k[c + 1];
      double b2 = k[c + 2];
      double a1 = k[c + 3];
      double a2 = k[c + 4];
      for (int i = 0, at = first; i < count; i++, at += stride) {
        for (int lane = 0; lane < WIDTH; lane++) {
          double x = frames[at + lane];
          double y = x * b0 + z[d + lane];
          z[d + lane] = x * b1 + z[d + WIDTH + lane] - y * a1;
          z[d + WIDTH + lane] = x * b2 - y * a2;
          frames[at + lane] = y;
        }
      }
    }
  }
}
