package org.eegflow.schemas;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;

/** Samples as they travel: little-endian float32, one whole channel after another. */
public final class SampleBytes {
  private SampleBytes() {}

  /** Packs the samples from {@code from} up to {@code to} of every row. */
  public static ByteBuffer pack(float[][] rows, int from, int to) {
    ByteBuffer bytes =
        ByteBuffer.allocate(Math.multiplyExact(rows.length * Float.BYTES, to - from));
    FloatBuffer floats = bytes.order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer();
    for (float[] row : rows) {
      floats.put(row, from, to - from);
    }
    return bytes;
  }

  /** Unpacks channels x samples, and leaves the buffer as it is. */
  public static float[][] unpack(ByteBuffer bytes, int channels) {
    if (channels < 1
        || !bytes.hasRemaining()
        || bytes.remaining() % ((long) channels * Float.BYTES) != 0) {
      throw new IllegalArgumentException(
          bytes.remaining() + " bytes are not whole float32 samples of " + channels + " channels");
    }
    FloatBuffer floats = bytes.duplicate().order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer();
    float[][] rows = new float[channels][floats.remaining() / channels];
    for (float[] row : rows) {
      floats.get(row);
    }
    return rows;
  }
}
