package org.eegflow.dsp.filter;

import static org.eegflow.dsp.internal.Checks.require;

import java.util.Arrays;
import java.util.List;
import org.eegflow.dsp.internal.Reused;
import org.eegflow.dsp.signal.Samples;

/**
 * A block of eight channels, interleaved so that one vector holds a sample of each. A recursive
 * filter cannot be vectorised along time, but it can across channels.
 */
final class Lanes {
  static final int WIDTH = 8;

  private static final int TILE = 512;
  private static final Reused<double[]> SCRATCH = new Reused<>(double[]::new);

  private final double[] frames;
  private final int margin;
  private int length;

  /** Borrows the thread's scratch array, so a thread may use only one at a time. */
  Lanes(int length, int margin) {
    this.length = length;
    this.margin = margin;
    long size = (length + 2L * margin) * WIDTH;
    require(size < Integer.MAX_VALUE - 8, "%s samples are too many to filter at once", length);
    frames = SCRATCH.atLeast((int) size);
  }

  static int groups(int channels) {
    return (channels + WIDTH - 1) / WIDTH;
  }

  /** Spare lanes repeat the last row. */
  void load(double[][] rows, int group) {
    for (int done = 0; done < length; done += TILE) {
      int end = Math.min(length, done + TILE);
      for (int lane = 0; lane < WIDTH; lane++) {
        double[] row = rows[Math.min(group * WIDTH + lane, rows.length - 1)];
        for (int i = done; i < end; i++) {
          frames[(margin + i) * WIDTH + lane] = row[i];
        }
      }
    }
  }

  /** Spare lanes repeat the last row. */
  void load(float[][] rows, int group) {
    float[][] own = new float[WIDTH][];
    Arrays.setAll(own, lane -> rows[Math.min(group * WIDTH + lane, rows.length - 1)]);
    interleave(own, margin * WIDTH, length);
  }

  /** Spare lanes hold zeros. */
  void load(Samples source, int[] rows, int group, long from) {
    float[][] tile = new float[WIDTH][TILE];
    for (int done = 0; done < length; done += TILE) {
      int count = Math.min(TILE, length - done);
      for (int lane = 0; lane < WIDTH && group * WIDTH + lane < rows.length; lane++) {
        source.copy(rows[group * WIDTH + lane], from + done, tile[lane], count);
      }
      interleave(tile, (margin + done) * WIDTH, count);
    }
  }

  private void interleave(float[][] tile, int first, int count) {
    for (int lane = 0; lane < WIDTH; lane += 4) {
      float[] a = tile[lane];
      float[] b = tile[lane + 1];
      float[] c = tile[lane + 2];
      float[] d = tile[lane + 3];
      for (int i = 0; i < count; i++) {
        int at = first + lane + i * WIDTH;
        frames[at] = a[i];
        frames[at + 1] = b[i];
        frames[at + 2] = c[i];
        frames[at + 3] = d[i];
      }
    }
  }

  /** Copies the block out as it lies. */
  void copyTo(double[] interleaved) {
    System.arraycopy(frames, margin * WIDTH, interleaved, 0, length * WIDTH);
  }

  void store(double[][] rows, int group) {
    for (int done = 0; done < length; done += TILE) {
      int end = Math.min(length, done + TILE);
      for (int lane = 0; lane < WIDTH && group * WIDTH + lane < rows.length; lane++) {
        double[] row = rows[group * WIDTH + lane];
        for (int i = done; i < end; i++) {
          row[i] = frames[(margin + i) * WIDTH + lane];
        }
      }
    }
  }

  /** Fills the rows, which may be shorter than the block. */
  void store(float[][] rows, int group) {
    int count = rows[0].length;
    for (int done = 0; done < count; done += TILE) {
      for (int lane = 0; lane < WIDTH && group * WIDTH + lane < rows.length; lane++) {
        storeLane(rows[group * WIDTH + lane], lane, done, Math.min(count, done + TILE));
      }
    }
  }

  private void storeLane(float[] row, int lane, int from, int to) {
    int first = margin * WIDTH + lane;
    for (int i = from; i < to; i++) {
      row[i] = (float) frames[first + i * WIDTH];
    }
  }

  /** Whether a NaN or an infinity has passed through a filter, whose state it never leaves. */
  static boolean isPoisoned(double[] state) {
    for (double value : state) {
      if (!Double.isFinite(value)) {
        return true;
      }
    }
    return false;
  }

  /** Drops some frames from the end. */
  void shorten(int count) {
    length -= count;
  }

  void settle(IirFilter filter, double[] state) {
    Sections.settle(filter, state, frames, margin);
  }

  void forward(IirFilter filter, double[] state) {
    Sections.run(filter, state, frames, margin, length, 1);
  }

  /** Runs each filter in turn forward and backward, over a block that is the whole signal. */
  void filtfilt(List<IirFilter> filters) {
    for (IirFilter filter : filters) {
      filtfilt(filter, new double[filter.stateSize()], length, true, true);
    }
  }

  /**
   * Filters forward and backward. Where the block is not the signal's last, only its first {@code
   * keep} frames come out right, and the rest serve for the backward pass to settle.
   *
   * @param state the forward state at the block's start; it is advanced by {@code keep} frames
   */
  void filtfilt(IirFilter filter, double[] state, int keep, boolean first, boolean last) {
    int pad = Math.min(filter.padding(), length - 1);
    int end = margin + length;
    if (last) {
      reflect(end - 1, 1, pad);
      end += pad;
    }
    if (first) {
      reflect(margin, -1, pad);
      Sections.settle(filter, state, frames, margin - pad);
      Sections.run(filter, state, frames, margin - pad, pad, 1);
    }
    Sections.run(filter, state, frames, margin, keep, 1);
    double[] ahead = state.clone();
    Sections.run(filter, ahead, frames, margin + keep, end - margin - keep, 1);
    Sections.settle(filter, ahead, frames, end - 1);
    Sections.run(filter, ahead, frames, end - 1, end - margin, -1);
    if (isPoisoned(ahead)) {
      Arrays.fill(state, Double.NaN);
    }
  }

  private void reflect(int edge, int outward, int count) {
    for (int i = 1; i <= count; i++) {
      for (int lane = 0; lane < WIDTH; lane++) {
        frames[(edge + outward * i) * WIDTH + lane] =
            2 * frames[edge * WIDTH + lane] - frames[(edge - outward * i) * WIDTH + lane];
      }
    }
  }
}
