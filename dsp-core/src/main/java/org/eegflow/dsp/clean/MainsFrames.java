package org.eegflow.dsp.clean;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.eegflow.dsp.internal.linalg.Block;
import org.eegflow.dsp.internal.linalg.Matrices;
import org.eegflow.dsp.signal.Span;

/** Covariances of a signal over half-overlapping tapered frames, whole or at chosen frequencies. */
final class MainsFrames {
  private final float[][] rows;
  private final double[] taper;
  private final int[] starts;

  /** The last frame of a stretch is moved back to end with it. A shorter stretch has none. */
  MainsFrames(float[][] rows, List<Span> stretches, int length) {
    this.rows = rows;
    taper = new double[length];
    Arrays.setAll(taper, i -> 0.5 - 0.5 * StrictMath.cos(2 * Math.PI * (i + 1) / (length + 1)));
    IntStream.Builder found = IntStream.builder();
    for (Span stretch : stretches) {
      long end = stretch.length() < length ? stretch.end() : stretch.start();
      for (long at = stretch.start(); end < stretch.end(); at += (length + 1) / 2) {
        end = Math.min(stretch.end(), at + length);
        found.add((int) end - length);
      }
    }
    starts = found.build().toArray();
  }

  int count() {
    return starts.length;
  }

  /** The sum over every bin, which by Parseval's theorem needs no transform. */
  double[][] total() {
    int channels = rows.length;
    Block frame = new Block(taper.length, channels);
    Block sum = new Block(channels, channels);
    for (int start : starts) {
      load(start, frame);
      sum.addTransposedProduct(frame, frame, taper.length);
    }
    return Matrices.scale(sum.toMatrix(), taper.length);
  }

  /** For each set of bins, the sum over them and their mirror images. */
  double[][][] atBins(int[]... sets) {
    int channels = rows.length;
    Block frame = new Block(taper.length, channels);
    Block[] waves = Arrays.stream(sets).map(this::waves).toArray(Block[]::new);
    Block[] sums = new Block[sets.length];
    Arrays.setAll(sums, set -> new Block(channels, channels));
    for (int start : starts) {
      load(start, frame);
      for (int set = 0; set < sets.length; set++) {
        Block parts = new Block(2 * sets[set].length, channels);
        parts.addProduct(waves[set], frame);
        sums[set].addTransposedProduct(parts, parts, 2 * sets[set].length);
      }
    }
    return Arrays.stream(sums).map(Block::toMatrix).toArray(double[][][]::new);
  }

  /** A cosine and a sine for each bin: so few bins cost less this way than by an FFT. */
  private Block waves(int[] bins) {
    int length = taper.length;
    double[][] waves = new double[2 * bins.length][length];
    for (int k = 0; k < bins.length; k++) {
      double mirrored = 2 * bins[k] == length ? 1 : Math.sqrt(2);
      for (int i = 0; i < length; i++) {
        double angle = 2 * Math.PI * ((long) bins[k] * i % length) / length;
        waves[2 * k][i] = mirrored * StrictMath.cos(angle);
        waves[2 * k + 1][i] = mirrored * StrictMath.sin(angle);
      }
    }
    return Block.of(waves);
  }

  private void load(int start, Block frame) {
    for (int channel = 0; channel < rows.length; channel++) {
      loadColumn(rows[channel], start, frame.values(), channel, frame.stride());
    }
  }

  private void loadColumn(float[] row, int start, double[] values, int column, int stride) {
    for (int i = 0; i < taper.length; i++) {
      values[i * stride + column] = row[start + i] * taper[i];
    }
  }
}
