package org.eegflow.formats.internal.binary;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** A little-endian file under construction, which grows to fit what is put in it. */
final class Bytes {
  private byte[] bytes = new byte[64];
  private int size;

  /** Puts the low {@code width} bytes of a number. */
  Bytes put(int offset, int width, long value) {
    size = Math.max(size, offset + width);
    if (size > bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * size);
    }
    for (int i = 0; i < width; i++) {
      bytes[offset + i] = (byte) (value >> (8 * i));
    }
    return this;
  }

  Bytes add(int width, long value) {
    return put(size, width, value);
  }

  Bytes text(int offset, String latin1) {
    for (int i = 0; i < latin1.length(); i++) {
      put(offset + i, 1, latin1.charAt(i));
    }
    return this;
  }

  /** Appends text padded with spaces. */
  Bytes field(int width, Object value) {
    return text(size, value + " ".repeat(width - value.toString().length()));
  }

  Bytes resize(int newSize) {
    bytes = Arrays.copyOf(bytes, newSize);
    size = newSize;
    return this;
  }

  int size() {
    return size;
  }

  Path write(Path file) throws IOException {
    return Files.write(file, Arrays.copyOf(bytes, size));
  }
}
