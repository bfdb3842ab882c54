package org.eegflow.formats.internal.matlab;

import static org.eegflow.dsp.internal.Checks.require;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.eegflow.formats.internal.StoredMatrix.Source;

/** The tagged elements of a level 5 MAT file, read through a small window. */
final class Mat5Bytes {
  private static final int WINDOW_BYTES = 1 << 13;

  final Source source;
  final ByteOrder order;
  private final long size;
  private ByteBuffer window = ByteBuffer.allocate(0);
  private long windowStart;

  /** An element's content, and where the one after it begins. */
  record Element(int type, long start, long size, long next) {
    long end() {
      return start + size;
    }
  }

  Mat5Bytes(Source source, long size, ByteOrder order) {
    this.source = source;
    this.size = size;
    this.order = order;
  }

  /** The element at a position, which must end by {@code limit}. */
  Element element(long position, long limit) throws IOException {
    ByteBuffer tag = read(position, 8);
    int first = tag.getInt();
    long length = first >>> 16 != 0 ? first >>> 16 : Integer.toUnsignedLong(tag.getInt());
    // Up to four bytes share eight with their tag.
    Element element =
        first >>> 16 != 0
            ? new Element(first & 0xFFFF, position + 4, Math.min(4, length), position + 8)
            : new Element(first, position + 8, length, position + 8 + (length + 7) / 8 * 8);
    require(element.end() <= limit, "a part claims %s bytes, more than the file holds", length);
    return element;
  }

  ByteBuffer read(Element element, int maxBytes) throws IOException {
    require(element.size() <= maxBytes, "a name or text claims %s bytes", element.size());
    return read(element.start(), (int) element.size());
  }

  private ByteBuffer read(long position, int count) throws IOException {
    require(position + count <= size, "it ends early");
    if (position < windowStart || position + count > windowStart + window.capacity()) {
      window = ByteBuffer.allocate((int) Math.min(size - position, Math.max(count, WINDOW_BYTES)));
      windowStart = position;
      source.read(position, window);
    }
    return window.slice((int) (position - windowStart), count).order(order);
  }
}
