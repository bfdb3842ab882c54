package org.eegflow.plots;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** Lines over two axes, with a legend below them: 6.5 x 4 inches at 300 dpi. */
public record LinePlot(String title, Axis x, Axis y, List<Layer> layers) {
  private static final double WIDTH = 468;
  private static final double HEIGHT = 288;
  private static final double SWATCH = 16;
  private static final int SHADE = 0x38e69f00;

  /** Something drawn, over the layers before it. Its name goes into the legend. */
  public sealed interface Layer {
    String name();
  }

  /**
   * A line, broken where a value is not finite.
   *
   * @param color which of the series colours, from 0
   */
  public record Line(String name, int color, double[] x, double[] y) implements Layer {}

  /** The area between two curves, in a lighter shade of a series colour. */
  public record Ribbon(String name, int color, double[] x, double[] low, double[] high)
      implements Layer {}

  /** A shaded rectangle. */
  public record Region(String name, double fromX, double toX, double fromY, double toY)
      implements Layer {}

  public byte[] png() {
    Canvas canvas = new Canvas(WIDTH, HEIGHT, Canvas.PRINT_DPI);
    Frame frame = Frame.inside(canvas, 0, WIDTH - 16, HEIGHT - 54, x, y);
    frame.grid();
    canvas.within(frame.area(), () -> layers.forEach(layer -> draw(layer, frame)));
    frame.title(title);
    frame.bottomAxis();
    frame.leftAxis();
    legend(canvas, frame.area().getCenterX(), HEIGHT - 12);
    return canvas.png();
  }

  private static void draw(Layer layer, Frame frame) {
    Canvas canvas = frame.canvas();
    if (layer instanceof Line line) {
      canvas.line(color(line), 1.1, points(frame, line.x(), line.y()));
    } else if (layer instanceof Ribbon ribbon) {
      double[] there = points(frame, ribbon.x(), ribbon.high());
      double[] back = points(frame, ribbon.x(), ribbon.low());
      double[] outline = Arrays.copyOf(there, 2 * there.length);
      for (int i = 0; i < back.length; i += 2) {
        System.arraycopy(back, i, outline, outline.length - 2 - i, 2);
      }
      canvas.fill(color(ribbon), Canvas.path(outline));
    } else if (layer instanceof Region region) {
      canvas.box(
          SHADE,
          frame.x(region.fromX()),
          frame.y(region.toY()),
          frame.x(region.toX()),
          frame.y(region.fromY()));
    }
  }

  private static double[] points(Frame frame, double[] xs, double[] ys) {
    double[] points = new double[2 * xs.length];
    Arrays.setAll(points, i -> i % 2 == 0 ? frame.x(xs[i / 2]) : frame.y(ys[i / 2]));
    return points;
  }

  private static int color(Layer layer) {
    if (layer instanceof Line line) {
      return Canvas.series(line.color());
    }
    return layer instanceof Ribbon ribbon
        ? Canvas.faded(Canvas.series(ribbon.color()), 0.22)
        : SHADE;
  }

  /** The lines come first. */
  private void legend(Canvas canvas, double centre, double middle) {
    List<Layer> entries =
        layers.stream()
            .sorted(
                Comparator.comparingInt(
                    layer -> layer instanceof Line ? 0 : layer instanceof Ribbon ? 1 : 2))
            .toList();
    double space = 14;
    double left =
        centre
            - (entries.stream().mapToDouble(layer -> entryWidth(layer) + space).sum() - space) / 2;
    for (Layer layer : entries) {
      double half = layer instanceof Line ? 0.55 : 3.5;
      canvas.box(color(layer), left, middle - half, left + SWATCH, middle + half);
      canvas.text(layer.name(), Frame.SMALL, left + SWATCH + 4, middle, 0);
      left += entryWidth(layer) + space;
    }
  }

  private static double entryWidth(Layer layer) {
    return SWATCH + 4 + Lettering.width(layer.name(), Frame.SMALL);
  }
}
