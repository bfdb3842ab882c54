package org.eegflow.formats.internal;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import org.jspecify.annotations.Nullable;

/**
 * Bytes that are appended once and then read in any order: the first megabytes from memory, the
 * rest from a scratch file that goes when this is closed. Reads may run in parallel.
 */
public final class Spool implements StoredMatrix.Source, Closeable {
  private static final int BLOCK_BYTES = 1 << 18;
  private static final int CORES = Runtime.getRuntime().availableProcessors();

  /** Up to 32 MiB, and for a spool on each core no more than a sixteenth of the heap's limit. */
  private static final int MEMORY_BLOCKS =
      (int) Math.max(1, Math.min(128, Runtime.getRuntime().maxMemory() / 16 / CORES / BLOCK_BYTES));

  private static final int MEMORY_BYTES = MEMORY_BLOCKS * BLOCK_BYTES;

  /**
   * Blocks lie outside the heap and pass from spool to spool, as new ones cost as much as a file.
   */
  private static final Queue<ByteBuffer> SPARE = new ArrayBlockingQueue<>(CORES * MEMORY_BLOCKS);

  private final List<ByteBuffer> blocks = new ArrayList<>();
  private @Nullable FileChannel scratch;
  private long size;
  private boolean closed;

  public long size() {
    return size;
  }

  /** Takes all that remains of the buffer. */
  public synchronized void append(ByteBuffer bytes) throws IOException {
    while (size < MEMORY_BYTES && bytes.hasRemaining()) {
      int at = (int) (size % BLOCK_BYTES);
      if (at == 0) {
        blocks.add(
            Objects.requireNonNullElseGet(
                SPARE.poll(), () -> ByteBuffer.allocateDirect(BLOCK_BYTES)));
      }
      int count = Math.min(bytes.remaining(), BLOCK_BYTES - at);
      blocks.get(blocks.size() - 1).put(at, bytes, bytes.position(), count);
      bytes.position(bytes.position() + count);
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
    long next = readFromMemory(position, into);
    if (into.hasRemaining()) {
      StoredMatrix.Source.of(requireNonNull(scratch)).read(next - MEMORY_BYTES, into);
    }
  }

  /** Holds the lock, so that no block goes to another spool meanwhile. Returns where it stopped. */
  private synchronized long readFromMemory(long position, ByteBuffer into) throws IOException {
    if (closed) {
      throw new ClosedChannelException();
    }
    long next = position;
    while (next < MEMORY_BYTES && into.hasRemaining()) {
      int at = (int) (next % BLOCK_BYTES);
      int count = Math.min(into.remaining(), BLOCK_BYTES - at);
      into.put(blocks.get((int) (next / BLOCK_BYTES)).slice(at, count));
      next += count;
    }
    return next;
  }

  @Override
  public synchronized void close() throws IOException {
    closed = true;
    blocks.forEach(SPARE::offer);
    blocks.clear();
    if (scratch != null) {
      scratch.close();
    }
  }
}
