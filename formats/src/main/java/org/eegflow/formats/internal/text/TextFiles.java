package org.eegflow.formats.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.eegflow.formats.FormatException;
import org.jspecify.annotations.Nullable;

/**
 * Decodes text as people save it: UTF-8, 16 or 32 with or without a byte-order mark, or a legacy
 * code page. No file says which code page, so bytes that are not UTF-8 are taken as Windows-1252.
 */
public final class TextFiles {
  private static final Charset LEGACY = Charset.forName("windows-1252");
  private static final int SNIFFED_BYTES = 1024;

  private TextFiles() {}

  /** The whole text, without a byte-order mark and with every line end as a line feed. */
  public static String read(Path file, int maxBytes) throws IOException {
    if (Files.isDirectory(file)) {
      throw new FormatException(file, "is a folder; name a text file");
    }
    byte[] bytes;
    try (InputStream in = Files.newInputStream(file)) {
      bytes = in.readNBytes(maxBytes);
      if (in.read() >= 0) {
        throw new FormatException(
            file, "is larger than the limit of " + maxBytes + " bytes; is it the right file?");
      }
    }
    String text = decode(bytes);
    if (text.indexOf(0) >= 0) {
      throw new FormatException(file, "is not a text file; save it as plain text in UTF-8");
    }
    return text;
  }

  /** As {@link #read}, for text that is already in memory. */
  public static String decode(byte[] bytes) {
    Charset wide = wideCharset(bytes);
    String text;
    if (wide != null) {
      text = new String(bytes, wide);
    } else {
      int mark = utf8MarkLength(bytes);
      text = decodeNarrow(bytes, mark, bytes.length - mark);
    }
    int start = 0;
    int end = text.length();
    while (start < end && text.charAt(start) == '\uFEFF') {
      start++;
    }
    // DOS ends a file with Ctrl-Z.
    while (end > start && text.charAt(end - 1) == 0x1A) {
      end--;
    }
    return text.substring(start, end).replace("\r\n", "\n").replace('\r', '\n');
  }

  /** Streams a file as bytes in which ASCII is itself, without a byte-order mark. */
  static InputStream openNarrow(Path file) throws IOException {
    byte[] head;
    try (InputStream in = Files.newInputStream(file)) {
      head = in.readNBytes(SNIFFED_BYTES);
    }
    Charset wide = wideCharset(head);
    InputStream in = Files.newInputStream(file);
    if (wide == null) {
      in.skipNBytes(utf8MarkLength(head));
      return in;
    }
    return new Utf8Stream(new InputStreamReader(in, wide));
  }

  /** Decodes bytes from {@link #openNarrow}. */
  static String decodeNarrow(byte[] bytes, int offset, int length) {
    String text = new String(bytes, offset, length, UTF_8);
    if (text.indexOf('\uFFFD') < 0) {
      return text;
    }
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes, offset, length)).toString();
    } catch (CharacterCodingException e) {
      return new String(bytes, offset, length, LEGACY);
    }
  }

  private static int utf8MarkLength(byte[] bytes) {
    int length = 0;
    while (hasAt(bytes, length, 0xEF, 0xBB, 0xBF)) {
      length += 3;
    }
    return length;
  }

  /** Without a mark, wide text shows by where the zero bytes of its ASCII characters fall. */
  private static @Nullable Charset wideCharset(byte[] bytes) {
    int groups = Math.min(bytes.length, SNIFFED_BYTES) / 4;
    int[] zeros = new int[4];
    for (int i = 0; i < groups * 4; i++) {
      zeros[i % 4] += bytes[i] == 0 ? 1 : 0;
    }
    int pattern = 0;
    for (int count : zeros) {
      pattern = pattern << 1 | (count * 2 > groups ? 1 : 0);
    }
    if (hasAt(bytes, 0, 0xFF, 0xFE, 0, 0) || pattern == 0b0111) {
      return Charset.forName("UTF-32LE");
    } else if (hasAt(bytes, 0, 0, 0, 0xFE, 0xFF) || pattern == 0b1110) {
      return Charset.forName("UTF-32BE");
    } else if (hasAt(bytes, 0, 0xFF, 0xFE) || pattern == 0b0101) {
      return StandardCharsets.UTF_16LE;
    } else if (hasAt(bytes, 0, 0xFE, 0xFF) || pattern == 0b1010) {
      return StandardCharsets.UTF_16BE;
    }
    return null;
  }

  private static boolean hasAt(byte[] bytes, int at, int... wanted) {
    return bytes.length >= at + wanted.length
        && IntStream.range(0, wanted.length).allMatch(i -> (bytes[at + i] & 0xFF) == wanted[i]);
  }

  private static final class Utf8Stream extends InputStream {
    private final Reader reader;
    private final CharBuffer chars = CharBuffer.allocate(1 << 14);
    private ByteBuffer pending = ByteBuffer.allocate(0);

    Utf8Stream(Reader reader) {
      this.reader = reader;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      while (!pending.hasRemaining()) {
        if (reader.read(chars) < 0) {
          return -1;
        }
        String text = chars.flip().toString().replace("\uFEFF", "");
        chars.clear();
        if (!text.isEmpty() && Character.isHighSurrogate(text.charAt(text.length() - 1))) {
          chars.put(text.charAt(text.length() - 1));
          text = text.substring(0, text.length() - 1);
        }
        pending = ByteBuffer.wrap(text.getBytes(UTF_8));
      }
      int count = Math.min(length, pending.remaining());
      pending.get(into, offset, count);
      return count;
    }

    @Override
    public void close() throws IOException {
      reader.close();
    }
  }
}
