package org.eegflow.plots;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.awt.image.DataBufferInt;
import java.util.Arrays;

/** A white page, measured in points from its top left corner. Colours are 0xAARRGGBB. */
final class Canvas {
  static final int INK = 0xff1a1a1a;
  static final int WHITE = 0xffffffff;
  static final int PRINT_DPI = 300;

  /** Okabe and Ito's colours, which people with colour blindness can tell apart. */
  private static final int[] SERIES = {0xff0072b2, 0xffd55e00, 0xff009e73, 0xffcc79a7};

  static {
    // Otherwise AWT connects to any display that the environment names.
    System.getProperties().putIfAbsent("java.awt.headless", "true");
  }

  private final int dpi;
  private final double scale;
  private final int width;
  private final int[] pixels;
  private final Graphics2D graphics;

  Canvas(double widthPoints, double heightPoints, int dpi) {
    this.dpi = dpi;
    scale = dpi / 72.0;
    width = toPixels(widthPoints);
    BufferedImage image =
        new BufferedImage(width, toPixels(heightPoints), BufferedImage.TYPE_INT_RGB);
    pixels = ((DataBufferInt) image.getRaster().getDataBuffer()).getData();
    Arrays.fill(pixels, WHITE);
    graphics = image.createGraphics();
    graphics.scale(scale, scale);
    graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    graphics.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
  }

  static int series(int index) {
    return SERIES[index % SERIES.length];
  }

  static int faded(int color, double opacity) {
    return ((int) Math.round(255 * opacity) << 24) | (color & 0xffffff);
  }

  /** Joins points given as x, y, x, y. One that is not finite breaks the line. */
  static Path2D path(double... points) {
    Path2D path = new Path2D.Double();
    boolean drawing = false;
    for (int i = 0; i < points.length; i += 2) {
      boolean known = Double.isFinite(points[i]) && Double.isFinite(points[i + 1]);
      if (known && drawing) {
        path.lineTo(points[i], points[i + 1]);
      } else if (known) {
        path.moveTo(points[i], points[i + 1]);
      }
      drawing = known;
    }
    return path;
  }

  void line(int color, double thickness, double... points) {
    graphics.setColor(new Color(color, true));
    graphics.setStroke(
        new BasicStroke((float) thickness, BasicStroke.CAP_SQUARE, BasicStroke.JOIN_ROUND));
    graphics.draw(path(points));
  }

  void fill(int color, Shape shape) {
    graphics.setColor(new Color(color, true));
    graphics.fill(shape);
  }

  void box(int color, double left, double top, double right, double bottom) {
    fill(color, path(left, top, right, top, right, bottom, left, bottom));
  }

  void dot(int color, double x, double y, double radius) {
    fill(color, new Ellipse2D.Double(x - radius, y - radius, 2 * radius, 2 * radius));
  }

  /** Text whose capitals are centred on y. The anchor is 0 at its start and 1 at its end. */
  void text(String text, double size, double x, double y, double anchor) {
    write(text, size, AffineTransform.getTranslateInstance(x, y), anchor);
  }

  /** Centred text that reads upwards. */
  void uprightText(String text, double size, double x, double y) {
    write(text, size, new AffineTransform(0, -1, 1, 0, x, y), 0.5);
  }

  private void write(String text, double size, AffineTransform place, double anchor) {
    place.translate(-anchor * Lettering.width(text, size), 0.35 * size);
    place.scale(size, size);
    fill(INK, place.createTransformedShape(Lettering.outline(text)));
  }

  /** Draws only inside a rectangle. */
  void within(Rectangle2D area, Runnable drawing) {
    graphics.setClip(area);
    drawing.run();
    graphics.setClip(null);
  }

  /** Fills a rectangle with cells, given row by row from the top as indices into a palette. */
  void cells(Rectangle2D area, byte[] levels, int columns, byte[] rgb) {
    int left = toPixels(area.getMinX());
    int top = toPixels(area.getMinY());
    int across = toPixels(area.getMaxX()) - left;
    int down = toPixels(area.getMaxY()) - top;
    int rows = levels.length / columns;
    for (int y = 0; y < down; y++) {
      int row = (2 * y + 1) * rows / (2 * down);
      for (int x = 0; x < across; x++) {
        int at = 3 * (levels[row * columns + (2 * x + 1) * columns / (2 * across)] & 0xff);
        pixels[(top + y) * width + left + x] =
            ((rgb[at] & 0xff) << 16) | ((rgb[at + 1] & 0xff) << 8) | (rgb[at + 2] & 0xff);
      }
    }
  }

  /** Ends the drawing. */
  byte[] png() {
    graphics.dispose();
    return ColorPng.encode(pixels, width, dpi);
  }

  private int toPixels(double points) {
    return (int) Math.round(points * scale);
  }
}
