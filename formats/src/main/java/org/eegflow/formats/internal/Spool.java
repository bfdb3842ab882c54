package org.eegflow.formats.internal;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Bytes that are appended once and then read in any order: the first few megabytes from memory, the
 * rest from a scratch file that goes when this is closed. Reads may run in parallel.
 */
public final class Spool implements StoredMatrix.Source, Closeable {
  private static final int MEMORY_BYTES = 2 << 20;

  private byte[] memory = new byte[0];
  private @Nullable FileChannel scratch;
  private long size;

  public long size() {
    return size;
  }

  /** Takes all that remains of the buffer. */
  public void append(ByteBuffer bytes) throws IOException {
    if (size < MEMORY_BYTES) {
      int count = (int) Math.min(bytes.remaining(), MEMORY_BYTES - size);
      if (size + count > memory.length) {
        memory = Arrays.copyOf(memory, (int) Math.min(MEMORY_BYTES, 2 * size + count));
      }
      bytes.get(memory, (int) size, count);
      size += count;
    }
    try {
      while (bytes.hasRemaining()) {
        if (scratch == null) {
          scratch =
              FileChannel.open(
                  Files.createTempFile("eegflow-", ".spool"),
                  StandardOpenOption.READ,
                  StandardOpenOption.WRITE,
                  StandardOpenOption.DELETE_ON_CLOSE);
        }
        size += scratch.write(bytes, size - MEMORY_BYTES);
      }
    } catch (IOException e) {
      throw new IOException(
          "no scratch space in "
              + System.getProperty("java.io.tmpdir")
              + " ("
              + e.getMessage()
              + ")",
          e);
    }
  }

  @Override
  public void read(long position, ByteBuffer into) throws IOException {
    Objects.checkFromIndexSize(position, into.remaining(), size);
    int fromMemory = (int) Math.max(0, Math.min(into.remaining(), MEMORY_BYTES - position));
    if (fromMemory > 0) {
      into.put(memory, (int) position, fromMemory);
    }
    if (into.hasRemaining()) {
      StoredMatrix.Source.of(requireNonNull(scratch))
          .read(position + fromMemory - MEMORY_BYTES, into);
    }
  }

  @Override
  public void close() throws IOException {
    if (scratch != null) {
      scratch.close();
    }
  }
}
