package org.eegflow.plots;

import java.io.ByteArrayOutputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.CRC32;
import org.eegflow.dsp.internal.Reused;

/**
 * Encodes an indexed picture as PNG. A run writes thousands of noisy pictures, in which searching
 * for repeats, as ImageIO does, takes most of the time and gains little. So this only takes the
 * difference of neighbours and Huffman-codes it.
 */
public final class PalettePng {
  static final byte[] SIGNATURE = {(byte) 0x89, 'P', 'N', 'G', '\r', '\n', 0x1a, '\n'};
  private static final byte FILTER_SUB = 1;
  private static final int CHUNK_FRAME = 12;
  private static final long TOPS = 0x8080808080808080L;
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private static final Reused<byte[]> ROWS = new Reused<>(byte[]::new);

  private PalettePng() {}

  /**
   * Encodes one picture.
   *
   * @param levels one palette index a pixel, row by row from the top
   * @param rgb the palette, as {@link ColorMap#rgb} gives it
   * @param texts Latin-1 texts to store with the picture, by keyword
   */
  public static byte[] encode(byte[] levels, int width, byte[] rgb, Map<String, String> texts) {
    int height = levels.length / width;
    ByteArrayOutputStream png = new ByteArrayOutputStream(1024);
    png.writeBytes(SIGNATURE);
    // 8 bits a pixel, colour type 3 (palette); the remaining three fields are 0.
    chunk(
        png,
        "IHDR",
        ByteBuffer.allocate(13).putInt(width).putInt(height).put((byte) 8).put((byte) 3).array());
    chunk(png, "PLTE", rgb);
    new TreeMap<>(texts)
        .forEach(
            (key, text) ->
                chunk(png, "tEXt", (key + '\0' + text).getBytes(StandardCharsets.ISO_8859_1)));
    ByteBuffer pixels =
        HuffmanZlib.compress(differences(levels, width, height), (width + 1) * height);
    ByteBuffer whole = ByteBuffer.allocate(png.size() + pixels.remaining() + 2 * CHUNK_FRAME);
    whole.put(png.toByteArray());
    chunk(whole, "IDAT", pixels);
    chunk(whole, "IEND", ByteBuffer.allocate(0));
    return whole.array();
  }

  private static byte[] differences(byte[] levels, int width, int height) {
    byte[] rows = ROWS.atLeast((width + 1) * height);
    for (int y = 0; y < height; y++) {
      filterRow(levels, y * width, width, rows, y * (width + 1));
    }
    return rows;
  }

  private static void filterRow(byte[] levels, int from, int width, byte[] rows, int to) {
    rows[to] = FILTER_SUB;
    rows[to + 1] = levels[from];
    int x = 1;
    for (; x <= width - Long.BYTES; x += Long.BYTES) {
      long right = (long) LONGS.get(levels, from + x);
      long left = (long) LONGS.get(levels, from + x - 1);
      // Eight subtractions at once: the top bits stop each borrow, and are then put right.
      LONGS.set(rows, to + 1 + x, ((right | TOPS) - (left & ~TOPS)) ^ ((right ^ ~left) & TOPS));
    }
    for (; x < width; x++) {
      rows[to + 1 + x] = (byte) (levels[from + x] - levels[from + x - 1]);
    }
  }

  static void chunk(ByteArrayOutputStream png, String type, byte[] data) {
    ByteBuffer chunk = ByteBuffer.allocate(data.length + CHUNK_FRAME);
    chunk(chunk, type, ByteBuffer.wrap(data));
    png.writeBytes(chunk.array());
  }

  private static void chunk(ByteBuffer png, String type, ByteBuffer data) {
    int start = png.putInt(data.remaining()).position();
    png.put(type.getBytes(StandardCharsets.US_ASCII)).put(data);
    CRC32 crc = new CRC32();
    crc.update(png.slice(start, png.position() - start));
    png.putInt((int) crc.getValue());
  }
}
