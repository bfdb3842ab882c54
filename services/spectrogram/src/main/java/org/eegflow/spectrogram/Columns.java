package org.eegflow.spectrogram;

import java.util.Arrays;
import org.eegflow.dsp.spectrum.AreaMean;
import org.eegflow.pipeline.state.BlockQueue;
import org.eegflow.pipeline.state.StepState;

/**
 * One window's pictures in the making. It holds the frames or, where there are more frames than
 * pixels, the columns of pixels that they have been averaged into; so never more than a picture.
 */
final class Columns {
  private final Settings settings;
  private final AreaMean time;
  private final boolean shrinks;

  /** Each is channels x height. */
  private final BlockQueue finished;

  private final double[] partial;

  Columns(int frames, Settings settings, StepState state, String name) {
    this.settings = settings;
    time = new AreaMean(frames, settings.width());
    shrinks = frames > settings.width();
    finished = state.blocks(name + ".columns");
    partial =
        state.doubles(name + ".partial", shrinks ? settings.rows().length * settings.height() : 0);
  }

  void add(int frame, float[][] column) {
    if (!shrinks) {
      finished.add(column);
      return;
    }
    for (int pixel = finished.size();
        pixel < time.pixels() && time.firstCell(pixel) <= frame;
        pixel++) {
      accumulate(column, time.weight(pixel, frame));
      if (time.lastCell(pixel) > frame) {
        return;
      }
      finished.add(takePartial());
    }
  }

  /**
   * One channel's dB values, as columns from the lowest frequency up. Where a frame is stretched
   * over several columns they are one array, so that it need be worked on only once.
   */
  float[][] pixels(int channel) {
    float[][] pixels = new float[settings.width()][];
    for (int x = 0; x < pixels.length; x++) {
      int first = shrinks ? x : time.firstCell(x);
      pixels[x] = finished.get(first)[channel];
      if (!shrinks && time.lastCell(x) > first) {
        // Stretched frames are wider than a pixel, so at most two lie under one.
        float[] right = finished.get(first + 1)[channel];
        pixels[x] = blend(pixels[x], time.weight(x, first), right, time.weight(x, first + 1));
      }
    }
    return pixels;
  }

  /** How many columns from {@code x} on are the same array. */
  static int copies(float[][] pixels, int x) {
    int end = x + 1;
    while (end < pixels.length && pixels[end] == pixels[x]) {
      end++;
    }
    return end - x;
  }

  void clear() {
    finished.clear();
    Arrays.fill(partial, 0);
  }

  private static float[] blend(float[] a, double shareA, float[] b, double shareB) {
    float[] blended = new float[a.length];
    for (int y = 0; y < a.length; y++) {
      blended[y] = (float) (shareA * a[y] + shareB * b[y]);
    }
    return blended;
  }

  private void accumulate(float[][] column, double weight) {
    int at = 0;
    for (float[] channel : column) {
      for (int y = 0; y < channel.length; y++) {
        partial[at + y] += weight * channel[y];
      }
      at += channel.length;
    }
  }

  private float[][] takePartial() {
    float[][] column = new float[settings.rows().length][settings.height()];
    int at = 0;
    for (float[] channel : column) {
      for (int y = 0; y < channel.length; y++) {
        channel[y] = (float) partial[at++];
      }
    }
    Arrays.fill(partial, 0);
    return column;
  }
}
