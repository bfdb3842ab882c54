package org.eegflow.plots;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.zip.Adler32;
import org.eegflow.dsp.internal.Reused;

/**
 * A zlib stream (RFC 1950) of one deflate block (RFC 1951) with nothing but Huffman-coded bytes. It
 * is several times faster than {@link java.util.zip.Deflater} at the same job, and its bytes do not
 * depend on the system's zlib.
 */
final class HuffmanZlib {
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final int END_OF_BLOCK = 256;
  private static final int SYMBOLS = 257;
  private static final int LONGEST_CODE = 15;

  /** The code is fitted to every so-manyth byte. A prime, so as not to keep step with the rows. */
  private static final int SAMPLING = 11;

  /** Bytes a call. The JIT compiles a method that is called often sooner than a long loop. */
  private static final int PIECE = 1536;

  private static final Reused<byte[]> OUT = new Reused<>(byte[]::new);

  private final byte[] out;
  private int size;
  private long bits;
  private int bitCount;

  private HuffmanZlib(int capacity) {
    out = OUT.atLeast(capacity);
  }

  /** Compresses the start of an array. The result is valid until this thread's next call. */
  static ByteBuffer compress(byte[] raw, int count) {
    int[] lengths = codeLengths(weights(raw, count));
    int[] codes = codes(lengths);
    HuffmanZlib stream = new HuffmanZlib(2 * count + 256);
    stream.putHeader(lengths);
    int done = 0;
    while (count - done >= 3) {
      done = stream.putTriples(raw, done, Math.min(count, done + PIECE), codes);
    }
    for (; done <= count; done++) {
      int symbol = done < count ? raw[done] & 0xff : END_OF_BLOCK;
      stream.put(codes[symbol] >>> 8, lengths[symbol]);
    }
    stream.put(0, -stream.bitCount & 7);
    Adler32 checksum = new Adler32();
    checksum.update(raw, 0, count);
    return ByteBuffer.wrap(stream.out, 0, stream.size + Integer.BYTES)
        .putInt(stream.size, (int) checksum.getValue());
  }

  /**
   * No symbol gets less than 1/1281 of the total. A Huffman code of 16 bits needs a share below
   * 1/1597, the 17th Fibonacci number, so none exceeds deflate's 15.
   */
  private static int[] weights(byte[] raw, int count) {
    int[] counts = new int[SYMBOLS];
    for (int i = 0; i < count; i += SAMPLING) {
      counts[raw[i] & 0xff]++;
    }
    int least = count / SAMPLING / 1024 + 1;
    for (int symbol = 0; symbol < SYMBOLS; symbol++) {
      counts[symbol] = Math.max(least, counts[symbol]);
    }
    return counts;
  }

  /** Huffman's method with two queues: the sorted leaves, and the nodes as they are made. */
  private static int[] codeLengths(int[] weights) {
    long[] leaves = new long[SYMBOLS];
    Arrays.setAll(leaves, symbol -> (long) weights[symbol] << 16 | symbol);
    Arrays.sort(leaves);
    long[] weight = new long[2 * SYMBOLS - 1];
    for (int i = 0; i < SYMBOLS; i++) {
      weight[i] = leaves[i] >> 16;
    }
    int[] parent = new int[weight.length];
    int leaf = 0;
    int node = SYMBOLS;
    for (int made = SYMBOLS; made < weight.length; made++) {
      for (int child = 0; child < 2; child++) {
        int lightest =
            leaf < SYMBOLS && (node == made || weight[leaf] <= weight[node]) ? leaf++ : node++;
        weight[made] += weight[lightest];
        parent[lightest] = made;
      }
    }
    int[] depth = new int[weight.length];
    for (int i = weight.length - 2; i >= 0; i--) {
      depth[i] = depth[parent[i]] + 1;
    }
    int[] lengths = new int[SYMBOLS];
    for (int i = 0; i < SYMBOLS; i++) {
      lengths[(int) (leaves[i] & 0xffff)] = depth[i];
    }
    return lengths;
  }

  /** The canonical codes, reversed since their highest bit goes first, above a byte of length. */
  private static int[] codes(int[] lengths) {
    int[] next = new int[LONGEST_CODE + 2];
    for (int length : lengths) {
      next[length + 1]++;
    }
    for (int length = 1; length <= LONGEST_CODE; length++) {
      next[length] = (next[length - 1] + next[length]) << 1;
    }
    int[] codes = new int[SYMBOLS];
    for (int symbol = 0; symbol < SYMBOLS; symbol++) {
      codes[symbol] = reversed(next[lengths[symbol]]++, lengths[symbol]) << 8 | lengths[symbol];
    }
    return codes;
  }

  private static int reversed(int code, int length) {
    return Integer.reverse(code) >>> (Integer.SIZE - length);
  }

  private void putHeader(int[] lengths) {
    put(0x0178, 16); // deflate, with a 32 KiB window
    put(0b101, 3); // the last block, with codes of its own
    put(0, 10); // 257 literal codes and one distance code
    put(15, 4); // 19 codes for lengths: none for the three kinds of repeat, 4 bits for the others
    for (int i = 0; i < 19; i++) {
      put(i < 3 ? 0 : 4, 3);
    }
    for (int length : lengths) {
      put(reversed(length, 4), 4);
    }
    put(0, 4); // the distance code is unused
  }

  private void put(int value, int length) {
    bits |= (long) value << bitCount;
    for (bitCount += length; bitCount >= 8; bitCount -= 8) {
      out[size++] = (byte) bits;
      bits >>>= 8;
    }
  }

  /** Three codes always fit in a long, so this needs no branch. Returns where it stopped. */
  private int putTriples(byte[] raw, int from, int to, int[] codes) {
    long held = bits;
    int count = bitCount;
    int at = size;
    int i = from;
    for (; i < to - 2; i += 3) {
      int a = codes[raw[i] & 0xff];
      int b = codes[raw[i + 1] & 0xff];
      int c = codes[raw[i + 2] & 0xff];
      // A shift uses only the low six bits of its distance, which are the length.
      held |= (((long) (c >>> 8) << b | b >>> 8) << a | a >>> 8) << count;
      count += (a + b + c) & 0xff;
      LONGS.set(out, at, held);
      at += count >> 3;
      held >>>= count & ~7;
      count &= 7;
    }
    bits = held;
    bitCount = count;
    size = at;
    return i;
  }
}
