package org.eegflow.plots;

import java.awt.geom.Rectangle2D;
import java.math.BigDecimal;

/** The rectangle that holds a plot's data, and the lettering around it. */
record Frame(Canvas canvas, Rectangle2D area, Axis horizontal, Axis vertical) {
  static final double SMALL = 8.5;
  static final double LABEL = 9.5;

  private static final double TITLE = 10.5;
  private static final double RULE = 0.6;
  private static final double TICK = 3;
  private static final int GRID = 0xffe6e6e6;

  /** Fits the frame and its lettering into a part of the page, from the top. */
  static Frame inside(
      Canvas canvas, double left, double right, double bottom, Axis horizontal, Axis vertical) {
    double start = left + roomFor(vertical);
    double top = 26;
    return new Frame(
        canvas,
        new Rectangle2D.Double(start, top, right - start, bottom - top),
        horizontal,
        vertical);
  }

  /** The width of an upright axis with its label. */
  static double roomFor(Axis axis) {
    return 28
        + axis.ticks().stream()
            .mapToDouble(tick -> Lettering.width(spell(tick), SMALL))
            .max()
            .orElse(0);
  }

  double x(double value) {
    return area.getMinX() + horizontal.share(value) * area.getWidth();
  }

  double y(double value) {
    return area.getMaxY() - vertical.share(value) * area.getHeight();
  }

  void grid() {
    for (BigDecimal tick : vertical.ticks()) {
      double y = y(tick.doubleValue());
      canvas.line(GRID, RULE, area.getMinX(), y, area.getMaxX(), y);
    }
  }

  /** A long title is set smaller, to fit. */
  void title(String text) {
    double size = TITLE * Math.min(1, area.getWidth() / Lettering.width(text, TITLE));
    canvas.text(text, size, area.getCenterX(), area.getMinY() - 12, 0.5);
  }

  void bottomRule() {
    canvas.line(Canvas.INK, RULE, area.getMinX(), area.getMaxY(), area.getMaxX(), area.getMaxY());
  }

  void bottomAxis() {
    bottomRule();
    double edge = area.getMaxY();
    for (BigDecimal tick : horizontal.ticks()) {
      double x = x(tick.doubleValue());
      canvas.line(Canvas.INK, RULE, x, edge, x, edge + TICK);
      canvas.text(spell(tick), SMALL, x, edge + TICK + 7, 0.5);
    }
    canvas.text(horizontal.label(), LABEL, area.getCenterX(), edge + 25, 0.5);
  }

  void leftAxis() {
    uprightAxis(area.getMinX(), -1);
  }

  void rightAxis() {
    uprightAxis(area.getMaxX(), 1);
  }

  private void uprightAxis(double edge, int outward) {
    canvas.line(Canvas.INK, RULE, edge, area.getMinY(), edge, area.getMaxY());
    for (BigDecimal tick : vertical.ticks()) {
      double y = y(tick.doubleValue());
      canvas.line(Canvas.INK, RULE, edge, y, edge + outward * TICK, y);
      canvas.text(spell(tick), SMALL, edge + outward * (TICK + 3), y, outward < 0 ? 1 : 0);
    }
    canvas.uprightText(
        vertical.label(), LABEL, edge + outward * (roomFor(vertical) - 12), area.getCenterY());
  }

  private static String spell(BigDecimal tick) {
    String plain = tick.toPlainString();
    return (plain.length() > 10 ? tick.toString() : plain).replace('-', '\u2212');
  }
}
