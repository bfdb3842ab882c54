package org.eegflow.formats.internal.binary;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** A little-endian file under construction, which grows to fit what is put in it. */
public final class Bytes {
  private byte[] bytes = new byte[64];
  private int size;

  /** Puts the low {@code width} bytes of a number. */
  public Bytes put(int offset, int width, long value) {
    size = Math.max(size, offset + width);
    if (size > bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * size);
    }
    for (int i = 0; i < width; i++) {
      bytes[offset + i] = (byte) (value >> (8 * i));
    }
    return this;
  }

  public Bytes add(int width, long value) {
    return put(size, width, value);
  }

  public Bytes text(int offset, String latin1) {
    for (int i = 0; i < latin1.length(); i++) {
      put(offset + i, 1, latin1.charAt(i));
    }
    return this;
  }

  /** Appends text padded with spaces. */
  public Bytes field(int width, Object value) {
    return text(size, value + " ".repeat(width - value.toString().length()));
  }

  public Bytes resize(int newSize) {
    bytes = Arrays.copyOf(bytes, newSize);
    size = newSize;
    return this;
  }

  public int size() {
    return size;
  }

  public Path write(Path file) throws IOException {
    return Files.write(file, Arrays.copyOf(bytes, size));
  }
}
