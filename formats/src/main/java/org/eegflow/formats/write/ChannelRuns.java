package org.eegflow.formats.write;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.channels.FileChannel;
import org.eegflow.dsp.signal.Header;

/** Writes float32 samples to a region of a file that holds one whole channel after another. */
final class ChannelRuns {
  private static final int BUFFERED_SAMPLES = 1 << 20;

  private final FileChannel file;
  private final long start;
  private final long samples;
  private final int capacity;
  private final ByteBuffer bytes;
  private final FloatBuffer floats;
  private long flushed;
  private int held;

  ChannelRuns(FileChannel file, long start, Header header) {
    this.file = file;
    this.start = start;
    samples = header.samples();
    int channels = Math.max(1, header.channels().size());
    capacity = (int) Math.max(1, Math.min(samples, BUFFERED_SAMPLES / channels));
    bytes = Output.buffer(4 * capacity * channels);
    floats = bytes.asFloatBuffer();
  }

  void write(float[][] rows, int count) throws IOException {
    for (int done = 0; done < count; ) {
      int taken = Math.min(count - done, capacity - held);
      for (int row = 0; row < rows.length; row++) {
        floats.put(row * capacity + held, rows[row], done, taken);
      }
      done += taken;
      held += taken;
      if (held == capacity || flushed + held == samples) {
        for (int row = 0; row < rows.length; row++) {
          Output.write(
              file,
              start + 4 * (row * samples + flushed),
              bytes.slice(4 * row * capacity, 4 * held));
        }
        flushed += held;
        held = 0;
      }
    }
  }
}
