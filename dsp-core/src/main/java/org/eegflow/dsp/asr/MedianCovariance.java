package org.eegflow.dsp.asr;

import java.util.Arrays;
import org.eegflow.dsp.internal.Parallel;
import org.eegflow.dsp.internal.linalg.Block;
import org.eegflow.dsp.internal.linalg.Matrices;

/**
 * The geometric median of the covariances of blocks of 10 samples, by Weiszfeld's iteration. The
 * blocks' matrices are never formed, as they would take C²/10 values a sample: the squared distance
 * of a block B from the estimate Y is |B|² - 2 mean(y'Yy) + |Y|².
 */
final class MedianCovariance {
  private static final int BLOCK = 10;
  private static final int BLOCKS_A_TILE = 8;
  private static final int TILE = BLOCK * BLOCKS_A_TILE;
  private static final int MOST_TILES = 1500;
  private static final int MOST_ROUNDS = 500;
  private static final double SETTLED = 1e-5;
  private static final int PARTS = 4;

  private MedianCovariance() {}

  /** Of a long signal, 120,000 samples spread evenly over it are used. */
  static double[][] of(float[][] rows) {
    int all = (rows[0].length + TILE - 1) / TILE;
    Tile[] tiles = new Tile[Math.min(all, MOST_TILES)];
    Parallel.forEach(
        tiles.length, i -> tiles[i] = Tile.of(rows, (int) ((long) i * all / tiles.length) * TILE));
    double[][] median = new double[rows.length][rows.length];
    for (int round = 0; round < MOST_ROUNDS; round++) {
      double[][] next = improve(tiles, median);
      double change = 0;
      for (int i = 0; i < next.length; i++) {
        for (int j = 0; j < next.length; j++) {
          change += (next[i][j] - median[i][j]) * (next[i][j] - median[i][j]);
        }
      }
      median = next;
      if (change <= SETTLED * SETTLED * squaredNorm(median)) {
        break;
      }
    }
    return median;
  }

  static long bytes(int channels) {
    return (long) MOST_TILES * TILE * (channels + 8) * Double.BYTES;
  }

  private static double[][] improve(Tile[] tiles, double[][] median) {
    int channels = median.length;
    Block estimate = Block.of(median);
    double size = squaredNorm(median);
    Block[] sums = new Block[PARTS];
    double[] weights = new double[PARTS];
    Parallel.forEach(
        PARTS,
        part -> {
          sums[part] = new Block(channels, channels);
          Block scratch = new Block(TILE, channels);
          for (int i = part; i < tiles.length; i += PARTS) {
            weights[part] += tiles[i].addWeighted(estimate, size, scratch, sums[part]);
          }
        });
    for (int part = 1; part < PARTS; part++) {
      sums[0].add(sums[part]);
      weights[0] += weights[part];
    }
    return Matrices.scale(sums[0].toMatrix(), weights[0] > 0 ? 1 / (BLOCK * weights[0]) : 0);
  }

  private static double squaredNorm(double[][] matrix) {
    return Arrays.stream(matrix).mapToDouble(row -> Matrices.dot(row, row)).reduce(0, Double::sum);
  }

  /** Some blocks as frames x channels, with the squared norm of each block's covariance. */
  private record Tile(Block frames, double[] sizes) {
    static Tile of(float[][] rows, int from) {
      int samples = rows[0].length;
      double[] sizes = new double[Math.min(BLOCKS_A_TILE, (samples - from + BLOCK - 1) / BLOCK)];
      Block frames = new Block(TILE, rows.length);
      Block columns = new Block(rows.length, BLOCK);
      Block products = new Block(BLOCK, BLOCK);
      for (int block = 0; block < sizes.length; block++) {
        for (int c = 0; c < rows.length; c++) {
          for (int t = 0; t < BLOCK; t++) {
            double value = rows[c][Math.min(samples - 1, from + block * BLOCK + t)];
            frames.values()[(block * BLOCK + t) * frames.stride() + c] = value;
            columns.values()[c * columns.stride() + t] = value;
          }
        }
        products.clear();
        products.addTransposedProduct(columns, columns, rows.length);
        sizes[block] = Matrices.dot(products.values(), products.values()) / (BLOCK * BLOCK);
      }
      return new Tile(frames, sizes);
    }

    /** Adds each block's y y' over its distance from the estimate, and returns the weights' sum. */
    double addWeighted(Block estimate, double estimateSize, Block scratch, Block sum) {
      scratch.clear();
      scratch.addProduct(frames, estimate);
      double[] y = frames.values();
      double[] work = scratch.values();
      int length = BLOCK * frames.stride();
      double weights = 0;
      for (int block = 0; block < sizes.length; block++) {
        double along = 0;
        for (int i = block * length; i < (block + 1) * length; i++) {
          along += y[i] * work[i];
        }
        double squared = sizes[block] - 2 * along / BLOCK + estimateSize;
        double weight = squared > 0 ? 1 / Math.sqrt(squared) : 0;
        for (int i = block * length; i < (block + 1) * length; i++) {
          work[i] = weight * y[i];
        }
        weights += weight;
      }
      sum.addTransposedProduct(scratch, frames, sizes.length * BLOCK);
      return weights;
    }
  }
}
