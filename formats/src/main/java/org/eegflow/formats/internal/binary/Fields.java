package org.eegflow.formats.internal.binary;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Text, numbers and dates in the fields of a binary header. */
public final class Fields {
  private static final Charset WESTERN = Charset.forName("windows-1252");
  private static final Charset JAPANESE = Charset.forName("windows-31j");
  private static final Pattern JAPANESE_WORD =
      Pattern.compile("[\\u3040-\\u30FF\\u4E00-\\u9FFF]{2}");
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(?:\\d++[.,]?+\\d*+|[.,]\\d++)(?:[eE][-+]?\\d{1,3})?");
  private static final Pattern STAMP = Pattern.compile("\\d{14}");

  private Fields() {}

  /** A field's text up to its first NUL, trimmed. */
  public static String text(ByteBuffer buffer, int offset, int length) {
    int end = offset;
    while (end < offset + length && buffer.get(end) != 0) {
      end++;
    }
    return decode(copy(buffer, offset, end - offset)).strip();
  }

  public static byte[] copy(ByteBuffer buffer, int offset, int length) {
    byte[] bytes = new byte[length];
    buffer.get(offset, bytes);
    return bytes;
  }

  /** UTF-8 if the bytes are that, else Shift-JIS if they look it, else Windows' Latin-1. */
  public static String decode(byte[] bytes) {
    return strictly(bytes, UTF_8)
        .or(() -> japanese(bytes))
        .orElseGet(() -> new String(bytes, WESTERN));
  }

  public static Optional<String> strictly(byte[] bytes, Charset charset) {
    try {
      return Optional.of(charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString());
    } catch (CharacterCodingException e) {
      return Optional.empty();
    }
  }

  /** Accented Latin often is valid Shift-JIS too, but lacks the bytes that start kana. */
  public static Optional<String> japanese(byte[] bytes) {
    return IntStream.range(0, bytes.length).anyMatch(i -> (bytes[i] & 0xE0) == 0x80)
            && strictly(bytes, UTF_8).isEmpty()
        ? strictly(bytes, JAPANESE).filter(text -> JAPANESE_WORD.matcher(text).find())
        : Optional.empty();
  }

  /** A decimal number with a point or a comma; NaN for anything else. */
  public static double number(String text) {
    return NUMBER.matcher(text).matches() ? Double.parseDouble(text.replace(',', '.')) : Double.NaN;
  }

  /** The time in text that starts {@code YYYYMMDDhhmmss}; null if it is absent or impossible. */
  public static @Nullable LocalDateTime stamp(String text) {
    if (!STAMP.matcher(text).lookingAt()) {
      return null;
    }
    int[] parts = new int[6];
    Arrays.setAll(parts, i -> Integer.parseInt(text, i == 0 ? 0 : 2 + 2 * i, 4 + 2 * i, 10));
    return time(parts);
  }

  /** The time for year, month, day, hour, minute and second; null if there is no such time. */
  public static @Nullable LocalDateTime time(int... parts) {
    try {
      return parts[0] == 0
          ? null
          : LocalDateTime.of(parts[0], parts[1], parts[2], parts[3], parts[4], parts[5]);
    } catch (DateTimeException e) {
      return null;
    }
  }

  /** EDF's rule for two-digit years: 85 to 99 are 19xx. */
  public static int fullYear(int year) {
    return year + (year >= 85 ? 1900 : 2000);
  }

  public static double secondsBetween(LocalDateTime from, LocalDateTime to) {
    Duration between = Duration.between(from, to);
    return between.toSeconds() + between.toNanosPart() / 1e9;
  }

  public static int u8(ByteBuffer buffer, int offset) {
    return Byte.toUnsignedInt(buffer.get(offset));
  }

  public static int u16(ByteBuffer buffer, int offset) {
    return Short.toUnsignedInt(buffer.getShort(offset));
  }

  public static int u24(ByteBuffer buffer, int offset) {
    return u16(buffer, offset) | (u8(buffer, offset + 2) << 16);
  }

  public static long u32(ByteBuffer buffer, int offset) {
    return Integer.toUnsignedLong(buffer.getInt(offset));
  }
}
