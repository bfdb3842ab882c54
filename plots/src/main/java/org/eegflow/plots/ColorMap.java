package org.eegflow.plots;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HexFormat;
import java.util.Locale;

/** 256 colours, from low values to high. */
public enum ColorMap {
  VIRIDIS,
  MAGMA,
  INFERNO,
  PLASMA,
  JET,
  GRAY;

  public static final int LEVELS = 256;

  /** Red, green and blue for each level. */
  public byte[] rgb() {
    if (this != JET && this != GRAY) {
      return table();
    }
    byte[] rgb = new byte[3 * LEVELS];
    for (int i = 0; i < rgb.length; i++) {
      int level = i / 3;
      // Jet's red, green and blue are one trapezoid, centred on 3/4, 2/4 and 1/4 of the range.
      double trapezoid = 1.5 - Math.abs(4.0 * level / (LEVELS - 1) - (3 - i % 3));
      rgb[i] =
          (byte) (this == GRAY ? level : Math.round(255 * Math.max(0, Math.min(1, trapezoid))));
    }
    return rgb;
  }

  private byte[] table() {
    String start = name().toLowerCase(Locale.ROOT) + " ";
    try (InputStream in = requireNonNull(ColorMap.class.getResourceAsStream("colormaps.txt"))) {
      String line =
          new String(in.readAllBytes(), UTF_8)
              .lines()
              .filter(l -> l.startsWith(start))
              .findFirst()
              .orElseThrow();
      return HexFormat.of().parseHex(line.substring(start.length()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
