package org.eegflow.plots;

import static java.util.Objects.requireNonNull;

import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Path2D;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import org.apache.fontbox.ttf.GlyphData;
import org.apache.fontbox.ttf.TTFParser;
import org.apache.fontbox.ttf.TrueTypeFont;
import org.apache.pdfbox.io.RandomAccessReadBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Text as outlines. Java's own text drawing needs fontconfig and a system font even for a font that
 * it is handed, so the glyphs are read with FontBox and filled like any other shape.
 */
final class Lettering {
  private static final String FONT = "/org/apache/pdfbox/resources/ttf/LiberationSans-Regular.ttf";
  private static final Map<Integer, Glyph> GLYPHS = new HashMap<>();
  private static @Nullable TrueTypeFont font;

  /** At size 1, with y pointing down. */
  private record Glyph(Shape outline, double advance) {}

  private Lettering() {}

  static double width(String text, double size) {
    return size * text.codePoints().mapToDouble(point -> glyph(point).advance()).sum();
  }

  /**
   * At size 1, starting at the origin on the baseline. A character that the font lacks is a box.
   */
  static Shape outline(String text) {
    Path2D path = new Path2D.Double();
    double x = 0;
    for (int point : text.codePoints().toArray()) {
      Glyph glyph = glyph(point);
      path.append(
          glyph.outline().getPathIterator(AffineTransform.getTranslateInstance(x, 0)), false);
      x += glyph.advance();
    }
    return path;
  }

  private static synchronized Glyph glyph(int codePoint) {
    return GLYPHS.computeIfAbsent(codePoint, Lettering::read);
  }

  private static Glyph read(int codePoint) {
    try {
      if (font == null) {
        try (InputStream in = requireNonNull(Lettering.class.getResourceAsStream(FONT), FONT)) {
          font = new TTFParser().parse(new RandomAccessReadBuffer(in.readAllBytes()));
        }
      }
      int id = font.getUnicodeCmapLookup().getGlyphId(codePoint);
      double unit = 1.0 / font.getUnitsPerEm();
      GlyphData data = font.getGlyph().getGlyph(id);
      Shape outline = data == null ? new Path2D.Double() : data.getPath();
      return new Glyph(
          new Path2D.Double(outline, AffineTransform.getScaleInstance(unit, -unit)),
          font.getAdvanceWidth(id) * unit);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
