package org.eegflow.dsp.ica;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.eegflow.dsp.internal.Parallel;
import org.eegflow.dsp.internal.linalg.Block;
import org.eegflow.dsp.internal.linalg.Matrices;

/** Whitened samples in tiles of frames x dimensions, and the means that Infomax needs of them. */
final class WhiteData {
  private static final int TILE = 32;
  private static final int PARTS = 8;

  private final List<Tile> tiles;
  private final int size;
  private final int samples;
  private final double[][] covariance;

  private record Tile(Block frames, int count) {}

  /**
   * Means over the samples of u = W z.
   *
   * @param second of u u'
   * @param tanh of tanh(u) u'
   * @param curvature of sech²(u) (u²)'
   */
  record Means(
      double[][] second, double[][] tanh, double[] logCosh, double[] sech2, double[][] curvature) {}

  private WhiteData(List<Tile> tiles, int size) {
    this.tiles = tiles;
    this.size = size;
    samples = tiles.stream().mapToInt(Tile::count).sum();
    Block sum = new Block(size, size);
    tiles.forEach(tile -> sum.addTransposedProduct(tile.frames, tile.frames, tile.count));
    covariance = Matrices.scale(sum.toMatrix(), 1.0 / samples);
  }

  /** Each tile takes samples from all over the signal, so that any few tiles are a fair sample. */
  static WhiteData of(float[][] rows, double[] means, double[][] sphere) {
    int samples = rows[0].length;
    Tile[] tiles = new Tile[(samples + TILE - 1) / TILE];
    Block whitening = Block.of(Matrices.transpose(sphere));
    Parallel.forEach(
        PARTS,
        part -> {
          Block raw = new Block(TILE, rows.length);
          for (int i = part * tiles.length / PARTS; i < (part + 1) * tiles.length / PARTS; i++) {
            int count = 0;
            for (int t = i; t < samples; t += tiles.length, count++) {
              for (int c = 0; c < rows.length; c++) {
                raw.values()[count * raw.stride() + c] = rows[c][t] - means[c];
              }
            }
            tiles[i] = new Tile(new Block(TILE, sphere.length), count);
            tiles[i].frames.addProduct(raw, whitening);
          }
        });
    return new WhiteData(List.of(tiles), sphere.length);
  }

  int samples() {
    return samples;
  }

  /** Every {@code step}-th sample. */
  WhiteData thinned(int step) {
    return new WhiteData(
        IntStream.range(0, tiles.size()).filter(i -> i % step == 0).mapToObj(tiles::get).toList(),
        size);
  }

  Means means(double[][] w) {
    double[][] transposed = Matrices.transpose(w);
    Block unmixing = Block.of(transposed);
    Sums[] parts = new Sums[PARTS];
    Parallel.forEach(
        PARTS,
        part -> {
          parts[part] = new Sums(size);
          for (int i = part * tiles.size() / PARTS; i < (part + 1) * tiles.size() / PARTS; i++) {
            parts[part].add(tiles.get(i), unmixing);
          }
        });
    Sums total = new Sums(size);
    double[] logCosh = new double[size];
    double[] sech2 = new double[size];
    Arrays.fill(sech2, 1);
    for (Sums part : parts) {
      total.cross.add(part.cross);
      total.curvature.add(part.curvature);
      for (int i = 0; i < size; i++) {
        logCosh[i] += part.columns.logCoshSum(i) / samples;
        sech2[i] -= part.columns.squareSum(i) / samples;
      }
    }
    return new Means(
        Matrices.multiply(Matrices.multiply(w, covariance), transposed),
        Matrices.scale(total.cross.toMatrix(), 1.0 / samples),
        logCosh,
        sech2,
        Matrices.scale(total.curvature.toMatrix(), 1.0 / samples));
  }

  private static final class Sums {
    final Block cross;
    final Block curvature;
    final Tanh columns;
    private final Block u;
    private final Block tanh;

    Sums(int size) {
      cross = new Block(size, size);
      curvature = new Block(size, size);
      u = new Block(TILE, size);
      tanh = new Block(TILE, size);
      columns = new Tanh(u.stride());
    }

    void add(Tile tile, Block unmixing) {
      u.clear();
      u.addProduct(tile.frames, unmixing);
      columns.run(u, tanh, tile.count);
      cross.addTransposedProduct(tanh, u, tile.count);
      square(u.values(), tanh.values());
      curvature.addTransposedProduct(tanh, u, tile.count);
    }

    private static void square(double[] u, double[] tanh) {
      for (int i = 0; i < u.length; i++) {
        u[i] *= u[i];
        tanh[i] = 1 - tanh[i] * tanh[i];
      }
    }
  }
}
