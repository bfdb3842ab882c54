package org.eegflow.pipeline.state;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.List;

/** A first-in, first-out list of float matrices that never change once added. */
public final class BlockQueue {
  private static final int FIRST = 0;
  private static final int END = 1;

  private final StateStore store;
  private final String prefix;

  /** Blocks are numbered for good, and a number is a key in the store. */
  private final long[] range;

  private final List<float[][]> blocks = new ArrayList<>();
  private long savedFirst;
  private long savedEnd;

  BlockQueue(StateStore store, String prefix, long[] range) {
    this.store = store;
    this.prefix = prefix;
    this.range = range;
    savedFirst = range[FIRST];
    savedEnd = range[END];
    for (long number = savedFirst; number < savedEnd; number++) {
      blocks.add(decode(requireNonNull(store.get(prefix + number), "a saved block is missing")));
    }
  }

  /** The rows must be of one length. */
  public void add(float[][] block) {
    blocks.add(block);
    range[END]++;
  }

  public float[][] get(int index) {
    return blocks.get(index);
  }

  public int size() {
    return blocks.size();
  }

  public void removeFirst(int count) {
    blocks.subList(0, count).clear();
    range[FIRST] += count;
  }

  public void clear() {
    removeFirst(size());
  }

  void save() {
    for (long number = savedFirst; number < Math.min(savedEnd, range[FIRST]); number++) {
      store.put(prefix + number, null);
    }
    for (long number = Math.max(savedEnd, range[FIRST]); number < range[END]; number++) {
      store.put(prefix + number, encode(blocks.get((int) (number - range[FIRST]))));
    }
    savedFirst = range[FIRST];
    savedEnd = range[END];
  }

  private static byte[] encode(float[][] block) {
    int length = block.length == 0 ? 0 : block[0].length;
    ByteBuffer bytes = ByteBuffer.allocate(8 + block.length * length * Float.BYTES);
    FloatBuffer floats =
        bytes.order(ByteOrder.LITTLE_ENDIAN).putInt(block.length).putInt(length).asFloatBuffer();
    for (float[] row : block) {
      floats.put(row);
    }
    return bytes.array();
  }

  private static float[][] decode(byte[] saved) {
    ByteBuffer bytes = ByteBuffer.wrap(saved).order(ByteOrder.LITTLE_ENDIAN);
    float[][] block = new float[bytes.getInt()][bytes.getInt()];
    FloatBuffer floats = bytes.asFloatBuffer();
    for (float[] row : block) {
      floats.get(row);
    }
    return block;
  }
}
