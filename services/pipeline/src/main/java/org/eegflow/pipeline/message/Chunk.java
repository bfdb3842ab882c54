package org.eegflow.pipeline.message;

import java.util.Arrays;

/**
 * Consecutive samples of every channel. It is never empty and never spans a gap.
 *
 * @param start the number of stored samples before it
 * @param rows channels x samples
 */
public record Chunk(long start, float[][] rows) implements Message {

  /** What one Kafka record may carry, well inside a broker's default limit. */
  public static final int MAX_BYTES = 512 * 1024;

  /** How many samples of so many channels fill {@link #MAX_BYTES}. */
  public static int fullLength(int channels) {
    return Math.max(1, MAX_BYTES / Float.BYTES / channels);
  }

  public int length() {
    return rows[0].length;
  }

  public long end() {
    return start + length();
  }

  /** The samples from offset {@code from} up to {@code to}. */
  public Chunk slice(int from, int to) {
    if (from == 0 && to == length()) {
      return this;
    }
    float[][] part = new float[rows.length][];
    Arrays.setAll(part, row -> Arrays.copyOfRange(rows[row], from, to));
    return new Chunk(start + from, part);
  }
}
