package org.eegflow.formats.internal.xdf;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.Arrays;
import org.eegflow.formats.SampleReader;
import org.eegflow.formats.internal.binary.BinaryFile;
import org.eegflow.formats.internal.binary.Column;
import org.eegflow.formats.internal.binary.SampleType;

/** One pass over channels of a numeric stream. */
final class XdfReader implements SampleReader {
  private static final int BLOCK_BYTES = 1 << 16;

  private final XdfCursor cursor;
  private final SampleType type;
  private final Column[] columns;
  private final int frameBytes;

  /** Samples without their stamps, which only some have. */
  private final byte[] frames;

  XdfReader(BinaryFile file, XdfStream stream, double[] gains, int[] channels) {
    cursor = new XdfCursor(file, stream);
    type = requireNonNull(stream.type);
    columns =
        Arrays.stream(channels)
            .mapToObj(i -> new Column((long) i * type.bytes, 1, type, gains[i], 0))
            .toArray(Column[]::new);
    frameBytes = stream.channels * type.bytes;
    frames = new byte[Math.max(1, BLOCK_BYTES / frameBytes) * frameBytes];
  }

  @Override
  public int read(float[][] rows, int count) throws IOException {
    int done = 0;
    for (int held; (held = gather(count - done)) > 0; done += held) {
      for (int row = 0; row < columns.length; row++) {
        type.decode(
            frames,
            (int) columns[row].offset(),
            frameBytes,
            columns[row],
            rows[row],
            done,
            done + held);
      }
    }
    return done;
  }

  private int gather(int wanted) throws IOException {
    int held = 0;
    for (int most = Math.min(wanted, frames.length / frameBytes);
        held < most && cursor.next();
        held++) {
      int at = cursor.take(frameBytes);
      System.arraycopy(cursor.bytes(), at, frames, held * frameBytes, frameBytes);
    }
    return held;
  }
}
