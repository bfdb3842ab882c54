package org.eegflow.pipeline.state;

import org.eegflow.dsp.signal.Samples;
import org.eegflow.pipeline.message.Chunk;

/**
 * The samples that a streaming step still needs, kept as the chunks they came in. Threads may read
 * it together while none changes it.
 */
public final class SampleBuffer implements Samples {
  private static final int HELD_FROM = 0;
  private static final int START = 1;
  private static final int END = 2;

  private final BlockQueue chunks;
  private final long[] span;

  SampleBuffer(BlockQueue chunks, long[] span) {
    this.chunks = chunks;
    this.span = span;
  }

  /** The first sample not yet discarded. */
  public long start() {
    return span[START];
  }

  /** One past the last sample appended. */
  public long end() {
    return span[END];
  }

  public void append(Chunk chunk) {
    if (chunks.size() == 0) {
      span[HELD_FROM] = chunk.start();
      span[START] = chunk.start();
    }
    chunks.add(chunk.rows());
    span[END] = chunk.end();
  }

  /** Lets go of everything before a sample, or of all there is. */
  public void discardBefore(long sample) {
    span[START] = Math.max(span[START], Math.min(sample, span[END]));
    int whole = 0;
    while (whole < chunks.size() && span[HELD_FROM] + chunks.get(whole)[0].length <= span[START]) {
      span[HELD_FROM] += chunks.get(whole++)[0].length;
    }
    chunks.removeFirst(whole);
  }

  @Override
  public void copy(int row, long from, float[] into, int count) {
    if (from < span[START] || from + count > span[END]) {
      throw new IndexOutOfBoundsException(count + " samples from " + from + " are not held");
    }
    long offset = from - span[HELD_FROM];
    int done = 0;
    for (int index = 0; done < count; index++) {
      float[] piece = chunks.get(index)[row];
      if (offset < piece.length) {
        int length = (int) Math.min(count - done, piece.length - offset);
        System.arraycopy(piece, (int) offset, into, done, length);
        done += length;
      }
      offset = Math.max(0, offset - piece.length);
    }
  }
}
