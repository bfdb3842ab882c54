package org.eegflow.formats.internal.binary;

import java.io.IOException;

/** A movable, buffered view of a file, for one thread. */
public final class Window {
  /** Large enough to hide the cost of a read, small enough to stay in a core's cache. */
  public static final int BULK_BYTES = 256 << 10;

  private final BinaryFile file;
  private final int readAhead;
  private byte[] bytes = new byte[0];
  private long start;
  private int filled;

  public Window(BinaryFile file, int readAhead) {
    this.file = file;
    this.readAhead = readAhead;
  }

  /** Brings a part of the file into {@link #bytes} and returns where it starts there. */
  public int load(long offset, int length) throws IOException {
    if (offset < start || offset + length > start + filled) {
      if (!file.holds(offset, length)) {
        throw file.damaged("it is truncated");
      }
      int wanted = (int) Math.min(Math.max(length, readAhead), file.size() - offset);
      if (wanted > bytes.length) {
        bytes = new byte[wanted];
      }
      filled = 0;
      file.read(offset, bytes, wanted);
      start = offset;
      filled = wanted;
    }
    return (int) (offset - start);
  }

  /** Valid until the next {@link #load}. */
  public byte[] bytes() {
    return bytes;
  }

  /** How many bytes are loaded from an index on. */
  public int available(int index) {
    return filled - index;
  }
}
