package org.eegflow.formats.internal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * The first bytes of a file, from which its format is chosen.
 *
 * @param text up to 4,096 bytes, one character each (Latin-1)
 */
public record FileStart(Path file, String text) {
  private static final int BYTES = 4096;

  public static FileStart of(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return new FileStart(file, new String(in.readNBytes(BYTES), StandardCharsets.ISO_8859_1));
    }
  }

  public boolean startsWith(String signature) {
    return text.startsWith(signature);
  }

  public byte[] bytes() {
    return text.getBytes(StandardCharsets.ISO_8859_1);
  }
}
