package org.eegflow.plots;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * Notched box plots side by side, each on its own axis and with its values beside it, at 300 dpi.
 */
public record BoxPlot(List<Panel> panels, String caption) {
  private static final double PANEL_WIDTH = 234;
  private static final double HEIGHT = 270;
  private static final double GOLDEN_SECTION = 0.6180339887498949;

  /** One box. Values that are not finite are left out. */
  public record Panel(String title, String axisLabel, double[] values) {}

  public byte[] png() {
    double width = PANEL_WIDTH * Math.max(2, panels.size());
    Canvas canvas = new Canvas(width, HEIGHT, Canvas.PRINT_DPI);
    for (int i = 0; i < panels.size(); i++) {
      draw(canvas, i, width * i / panels.size(), width * (i + 1) / panels.size() - 16);
    }
    canvas.text(caption, Frame.SMALL, width / 2, HEIGHT - 12, 0.5);
    return canvas.png();
  }

  private void draw(Canvas canvas, int index, double left, double right) {
    Panel panel = panels.get(index);
    double[] values = Arrays.stream(panel.values()).filter(Double::isFinite).toArray();
    Box box = values.length == 0 ? null : Box.of(values);
    DoubleStream notches =
        box == null
            ? DoubleStream.empty()
            : DoubleStream.of(box.median() - box.notch(), box.median() + box.notch());
    Axis axis = Axis.around(panel.axisLabel(), DoubleStream.concat(Arrays.stream(values), notches));
    Frame frame = Frame.inside(canvas, left, right, HEIGHT - 44, new Axis("", 0, 1), axis);
    frame.grid();
    int color = Canvas.series(index);
    if (box != null) {
      draw(frame, box, color);
    }
    for (int i = 0; i < values.length; i++) {
      // Multiples of the golden section spread evenly, with no randomness.
      double spread = (0.5 + i * GOLDEN_SECTION) % 1;
      canvas.dot(Canvas.faded(color, 0.7), frame.x(0.68 + 0.16 * spread), frame.y(values[i]), 1.8);
    }
    frame.title(panel.title());
    frame.leftAxis();
    frame.bottomRule();
    canvas.text(
        "n = " + values.length, Frame.SMALL, frame.x(0.5), frame.area().getMaxY() + 10, 0.5);
  }

  private static void draw(Frame frame, Box box, int color) {
    Canvas canvas = frame.canvas();
    double centre = frame.x(0.36);
    double half = frame.x(0.19) - frame.x(0);
    double top = frame.y(box.upperQuartile());
    double bottom = frame.y(box.lowerQuartile());
    double median = frame.y(box.median());
    double above = frame.y(box.median() + box.notch());
    double below = frame.y(box.median() - box.notch());
    double left = centre - half;
    double right = centre + half;
    double[] outline = {
      left,
      top,
      right,
      top,
      right,
      above,
      centre + half / 2,
      median,
      right,
      below,
      right,
      bottom,
      left,
      bottom,
      left,
      below,
      centre - half / 2,
      median,
      left,
      above,
      left,
      top
    };
    canvas.fill(Canvas.WHITE, Canvas.path(outline));
    canvas.fill(Canvas.faded(color, 0.3), Canvas.path(outline));
    canvas.line(Canvas.INK, 0.7, outline);
    canvas.line(Canvas.INK, 1.4, centre - half / 2 + 0.7, median, centre + half / 2 - 0.7, median);
    whisker(canvas, centre, half / 3, top, frame.y(box.highest()));
    whisker(canvas, centre, half / 3, bottom, frame.y(box.lowest()));
  }

  private static void whisker(Canvas canvas, double x, double half, double from, double to) {
    canvas.line(Canvas.INK, 0.7, x, from, x, to);
    canvas.line(Canvas.INK, 0.7, x - half, to, x + half, to);
  }
}
