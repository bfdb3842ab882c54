package org.eegflow.plots;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.CRC32;
import java.util.zip.Deflater;

/**
 * Encodes an indexed picture as PNG. A run writes thousands of noisy pictures, in which searching
 * for repeats, as ImageIO does, takes most of the time and gains little. So this only takes the
 * difference of neighbours and Huffman-codes it.
 */
public final class PalettePng {
  static final byte[] SIGNATURE = {(byte) 0x89, 'P', 'N', 'G', '\r', '\n', 0x1a, '\n'};
  private static final byte FILTER_SUB = 1;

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
    byte[] pixels = deflate(differences(levels, width, height));
    ByteArrayOutputStream png = new ByteArrayOutputStream(pixels.length + 2048);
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
    chunk(png, "IDAT", pixels);
    chunk(png, "IEND", new byte[0]);
    return png.toByteArray();
  }

  private static byte[] differences(byte[] levels, int width, int height) {
    byte[] rows = new byte[(width + 1) * height];
    for (int y = 0; y < height; y++) {
      int from = y * width;
      int to = from + y;
      rows[to] = FILTER_SUB;
      rows[to + 1] = levels[from];
      for (int x = 1; x < width; x++) {
        rows[to + 1 + x] = (byte) (levels[from + x] - levels[from + x - 1]);
      }
    }
    return rows;
  }

  private static byte[] deflate(byte[] raw) {
    Deflater deflater = new Deflater(Deflater.BEST_SPEED);
    deflater.setStrategy(Deflater.HUFFMAN_ONLY);
    deflater.setInput(raw);
    deflater.finish();
    byte[] out = new byte[raw.length + raw.length / 8 + 128];
    int length = 0;
    while (!deflater.finished()) {
      length += deflater.deflate(out, length, out.length - length);
    }
    deflater.end();
    return Arrays.copyOf(out, length);
  }

  static void chunk(ByteArrayOutputStream png, String type, byte[] data) {
    byte[] name = type.getBytes(StandardCharsets.US_ASCII);
    CRC32 crc = new CRC32();
    crc.update(name);
    crc.update(data);
    png.writeBytes(ByteBuffer.allocate(8).putInt(data.length).put(name).array());
    png.writeBytes(data);
    png.writeBytes(ByteBuffer.allocate(4).putInt((int) crc.getValue()).array());
  }
}
