package org.eegflow.spectrogram;

import java.util.HashMap;
import java.util.Map;
import org.eegflow.dsp.internal.Numbers;
import org.eegflow.pipeline.cut.BadTime;
import org.eegflow.pipeline.message.Result;
import org.eegflow.plots.Axis;
import org.eegflow.plots.ColorMap;
import org.eegflow.plots.HeatMap;
import org.eegflow.plots.PalettePng;

/** Turns a window's dB values into a PNG. Threads may share one. */
final class Painter {
  private final Settings settings;
  private final byte[] palette;

  record Picture(byte[] png, Result.Axes axes) {}

  Painter(Settings settings) {
    this.settings = settings;
    palette = settings.colors().rgb();
  }

  /** The pixels are laid out as {@link Columns#pixels} gives them. */
  Picture paint(
      float[][] pixels,
      String title,
      double onsetSeconds,
      double durationSeconds,
      double badShare) {
    double[] limits =
        settings.rangeDb().isEmpty()
            ? Percentiles.of(pixels, 0.05, 0.95)
            : new double[] {settings.rangeDb().get(0), settings.rangeDb().get(1)};
    Result.Axes axes =
        new Result.Axes(
            onsetSeconds,
            durationSeconds,
            settings.lowHz(),
            settings.highHz(),
            limits[0],
            limits[1],
            badShare);
    if (settings.axes()) {
      return new Picture(
          figure(badShare == 0 ? title : title + ", " + percent(badShare) + " bad", axes)
              .png(levels(pixels, axes), settings.width(), palette),
          axes);
    }
    Map<String, String> texts =
        new HashMap<>(
            Map.of(
                "time-s", range(onsetSeconds, onsetSeconds + durationSeconds),
                "frequency-hz", range(axes.lowHz(), axes.highHz()),
                "colour-db", range(axes.lowDb(), axes.highDb())));
    if (badShare > 0) {
      texts.put(BadTime.SHARE, Numbers.plain(badShare));
    }
    return new Picture(
        PalettePng.encode(levels(pixels, axes), settings.width(), palette, texts), axes);
  }

  /** Rounded up, so that a little never reads as none. */
  static String percent(double share) {
    return (int) Math.ceil(100 * share - 1e-9) + " %";
  }

  private HeatMap figure(String title, Result.Axes axes) {
    int unit = axes.durationSeconds() >= 300 ? 60 : 1;
    double end = axes.onsetSeconds() + axes.durationSeconds();
    double halfBinHz = settings.periodogram().hz(1) / 2;
    return new HeatMap(
        title,
        new Axis(unit == 1 ? "Time (s)" : "Time (min)", axes.onsetSeconds() / unit, end / unit),
        new Axis("Frequency (Hz)", axes.lowHz() - halfBinHz, axes.highHz() + halfBinHz),
        new Axis("Power density (dB re 1 µV²/Hz)", axes.lowDb(), axes.highDb()));
  }

  /** Row by row from the top, which is the highest frequency. */
  private byte[] levels(float[][] pixels, Result.Axes axes) {
    int width = settings.width();
    int height = settings.height();
    float low = (float) axes.lowDb();
    float scale = (float) (ColorMap.LEVELS / Math.max(axes.highDb() - axes.lowDb(), 1e-9));
    byte[] levels = new byte[width * height];
    byte[] column = new byte[height];
    for (int x = 0; x < width; x++) {
      if (x == 0 || pixels[x] != pixels[x - 1]) {
        quantise(pixels[x], low, scale, column);
      }
      place(column, levels, x, width);
    }
    return levels;
  }

  private static void quantise(float[] decibels, float low, float scale, byte[] column) {
    for (int y = 0; y < column.length; y++) {
      int level = (int) ((decibels[y] - low) * scale);
      // Clamps to 0..255 by masks: a tenth of the pixels lie outside, and branches would miss them.
      level &= ~(level >> 31);
      column[y] = (byte) (level | (ColorMap.LEVELS - 1 - level) >> 31);
    }
  }

  private static void place(byte[] column, byte[] levels, int x, int width) {
    for (int y = 0, at = levels.length - width + x; y < column.length; y++, at -= width) {
      levels[at] = column[y];
    }
  }

  private static String range(double from, double to) {
    return Numbers.plain(from) + " " + Numbers.plain(to);
  }
}
