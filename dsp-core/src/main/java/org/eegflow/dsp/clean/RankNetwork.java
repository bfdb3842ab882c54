package org.eegflow.dsp.clean;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.eegflow.dsp.internal.Parallel;

/**
 * Finds order statistics across the rows of a tile, for all its samples at once: Batcher's merge
 * exchange (Knuth's algorithm 5.2.2M) without the comparisons that the wanted ranks do not need.
 */
final class RankNetwork {
  private static final int PIECE = 256 * Tiles.WIDTH;

  private final int[] offsets;

  RankNetwork(int rows, int... ranks) {
    boolean[] needed = new boolean[rows];
    Arrays.stream(ranks).forEach(rank -> needed[rank] = true);
    List<int[]> all = mergeExchange(rows);
    Deque<int[]> kept = new ArrayDeque<>();
    for (int i = all.size() - 1; i >= 0; i--) {
      int[] pair = all.get(i);
      if (needed[pair[0]] || needed[pair[1]]) {
        needed[pair[0]] = true;
        needed[pair[1]] = true;
        kept.addFirst(pair);
      }
    }
    offsets = kept.stream().flatMapToInt(Arrays::stream).map(row -> row * Tiles.WIDTH).toArray();
  }

  /** The median over the rows, at each sample. */
  static float[] median(float[][] rows) {
    int below = (rows.length - 1) / 2;
    int above = rows.length / 2;
    RankNetwork network = new RankNetwork(rows.length, below, above);
    float[] median = new float[rows[0].length];
    Parallel.forEach(
        (median.length + PIECE - 1) / PIECE,
        piece -> {
          float[] tile = new float[rows.length * Tiles.WIDTH];
          int end = (int) Math.min(median.length, (piece + 1L) * PIECE);
          for (int at = piece * PIECE; at < end; at += Tiles.WIDTH) {
            int count = Math.min(Tiles.WIDTH, end - at);
            Tiles.load(rows, at, count, tile);
            network.run(tile);
            for (int i = 0; i < count; i++) {
              median[at + i] = (tile[below * Tiles.WIDTH + i] + tile[above * Tiles.WIDTH + i]) / 2;
            }
          }
        });
    return median;
  }

  /** Leaves the values of each wanted rank in the row of that number. */
  void run(float[] tile) {
    for (int i = 0; i < offsets.length; i += 2) {
      Tiles.order(tile, offsets[i], offsets[i + 1]);
    }
  }

  private static List<int[]> mergeExchange(int count) {
    List<int[]> pairs = new ArrayList<>();
    int top = Integer.highestOneBit(count - 1);
    for (int p = top; p > 0; p /= 2) {
      int distance = p;
      int bit = 0;
      for (int q = top; distance > 0; q /= 2) {
        for (int i = 0; i + distance < count; i++) {
          if ((i & p) == bit) {
            pairs.add(new int[] {i, i + distance});
          }
        }
        distance = q - p;
        bit = p;
      }
    }
    return pairs;
  }
}
