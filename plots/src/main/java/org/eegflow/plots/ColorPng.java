package org.eegflow.plots;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;

/** Encodes a figure as PNG, with its size in print. ImageIO takes several times as long. */
final class ColorPng {
  private static final double METRES_PER_INCH = 0.0254;

  private ColorPng() {}

  static byte[] encode(int[] pixels, int width, int dpi) {
    int height = pixels.length / width;
    int perMetre = (int) Math.round(dpi / METRES_PER_INCH);
    ByteArrayOutputStream png = new ByteArrayOutputStream();
    png.writeBytes(PalettePng.SIGNATURE);
    // 8 bits a colour, colour type 2 (RGB); the remaining three fields are 0.
    PalettePng.chunk(
        png,
        "IHDR",
        ByteBuffer.allocate(13).putInt(width).putInt(height).put((byte) 8).put((byte) 2).array());
    PalettePng.chunk(
        png,
        "pHYs",
        ByteBuffer.allocate(9).putInt(perMetre).putInt(perMetre).put((byte) 1).array());
    PalettePng.chunk(png, "IDAT", deflate(pixels, width));
    PalettePng.chunk(png, "IEND", new byte[0]);
    return png.toByteArray();
  }

  private static byte[] deflate(int[] pixels, int width) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Deflater deflater = new Deflater(3);
    byte[] row = new byte[1 + 3 * width];
    try (OutputStream out = new DeflaterOutputStream(bytes, deflater, 8192)) {
      for (int from = 0; from < pixels.length; from += width) {
        pack(pixels, from, row);
        out.write(row);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      deflater.end();
    }
    return bytes.toByteArray();
  }

  /** A row starts with its filter, here 0 for none. */
  private static void pack(int[] pixels, int from, byte[] row) {
    for (int x = 0; x < row.length / 3; x++) {
      int color = pixels[from + x];
      row[3 * x + 1] = (byte) (color >> 16);
      row[3 * x + 2] = (byte) (color >> 8);
      row[3 * x + 3] = (byte) color;
    }
  }
}
