package org.eegflow.plots;

import java.awt.geom.Rectangle2D;

/**
 * A picture with a title, two axes and a colour bar: 975 x 600 pixels.
 *
 * @param scale what the colours stand for
 */
public record HeatMap(String title, Axis x, Axis y, Axis scale) {
  private static final double WIDTH = 468;
  private static final double HEIGHT = 288;
  private static final int DPI = 150;
  private static final double BAR = 10;

  /** The arguments are those of {@link PalettePng#encode}. */
  public byte[] png(byte[] levels, int columns, byte[] rgb) {
    Canvas canvas = new Canvas(WIDTH, HEIGHT, DPI);
    double barLeft = WIDTH - Frame.roomFor(scale) - BAR;
    Frame frame = Frame.inside(canvas, 0, barLeft - 14, HEIGHT - 36, x, y);
    canvas.cells(frame.area(), levels, columns, rgb);
    frame.title(title);
    frame.bottomAxis();
    frame.leftAxis();

    byte[] falling = new byte[ColorMap.LEVELS];
    for (int i = 0; i < falling.length; i++) {
      falling[i] = (byte) (falling.length - 1 - i);
    }
    Rectangle2D bar =
        new Rectangle2D.Double(barLeft, frame.area().getY(), BAR, frame.area().getHeight());
    canvas.cells(bar, falling, 1, rgb);
    new Frame(canvas, bar, x, scale).rightAxis();
    return canvas.png();
  }
}
