package org.eegflow.plots;

/** What all figures share. */
public final class Figures {
  private Figures() {}

  /** Loads the font and the drawing code, which take longer than a figure, ahead of their use. */
  public static void prepare() {
    Canvas canvas = new Canvas(20, 20, Canvas.PRINT_DPI);
    canvas.text("0123456789", 10, 0, 10, 0);
    canvas.line(Canvas.INK, 1, 0, 0, 20, 20);
    canvas.png();
  }
}
