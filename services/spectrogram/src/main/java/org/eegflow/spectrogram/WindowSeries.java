package org.eegflow.spectrogram;

import java.util.Map;
import org.eegflow.dsp.internal.Numbers;
import org.eegflow.dsp.internal.Parallel;
import org.eegflow.dsp.signal.Span;
import org.eegflow.dsp.signal.WindowSet;
import org.eegflow.dsp.spectrum.FrameSpectra;
import org.eegflow.formats.internal.Npy;
import org.eegflow.pipeline.message.AuditEvent;
import org.eegflow.pipeline.message.Result;
import org.eegflow.pipeline.state.BlockQueue;
import org.eegflow.pipeline.step.StepContext;

/** The windows of one length: gathers each one's frames, and publishes its pictures. */
final class WindowSeries {
  private static final int DRAWN = 0;
  private static final int DRAWN_IN_STRETCH = 1;
  private static final int FRAMES_TAKEN = 2;

  private final WindowSet set;
  private final Settings settings;
  private final Painter painter;
  private final StepContext context;
  private final int frames;
  private final long[] progress;
  private final Columns columns;
  private final BlockQueue decibels;

  WindowSeries(WindowSet set, Settings settings, Painter painter, StepContext context) {
    this.set = set;
    this.settings = settings;
    this.painter = painter;
    this.context = context;
    frames = Math.toIntExact((set.samples() - settings.frameSamples()) / settings.hopSamples() + 1);
    progress = context.state().longs(set.name() + ".progress", 3);
    columns = new Columns(frames, settings, context.state(), set.name());
    decibels = context.state().blocks(set.name() + ".decibels");
  }

  /**
   * Where a frame starts, counted from the next one wanted; beyond any sample if none will come.
   */
  long frameStart(int ahead) {
    long frame = progress[FRAMES_TAKEN] + ahead;
    long window = windowStart(frame / frames);
    return context.stretch().end() - window >= set.samples()
        ? window + frame % frames * settings.hopSamples()
        : Long.MAX_VALUE;
  }

  /** Takes a frame if it is the next one wanted. */
  void offer(long start, FrameSpectra.Frame frame) {
    if (start == frameStart(0)) {
      drawIfPassed(start);
      columns.add((int) progress[FRAMES_TAKEN]++, frame.column());
      if (settings.arrays()) {
        decibels.add(frame.decibels());
      }
    }
  }

  /** A window may outlast its last frame, and counts only once all of it has arrived. */
  void drawIfPassed(long sample) {
    if (progress[FRAMES_TAKEN] == frames && sample >= windowStart(1)) {
      draw();
      progress[DRAWN]++;
      progress[DRAWN_IN_STRETCH]++;
      clear();
    }
  }

  void endStretch() {
    progress[DRAWN_IN_STRETCH] = 0;
    clear();
  }

  private long windowStart(long ahead) {
    return set.firstStart(context.stretch()) + (progress[DRAWN_IN_STRETCH] + ahead) * set.samples();
  }

  private void clear() {
    progress[FRAMES_TAKEN] = 0;
    columns.clear();
    decibels.clear();
  }

  private void draw() {
    long number = progress[DRAWN] + 1;
    double onset = context.secondsAt(windowStart(0));
    double duration = set.samples() / settings.rateHz();
    double badTime = settings.badTime().share(new Span(windowStart(0), windowStart(1)));
    Painter.Picture[] pictures = new Painter.Picture[settings.rows().length];
    Parallel.forEach(
        pictures.length,
        channel ->
            pictures[channel] =
                painter.paint(
                    columns.pixels(channel),
                    settings.names().get(channel) + ", " + set.name() + " window " + number,
                    onset,
                    duration,
                    settings.badRows().get(channel) ? 1 : badTime));
    for (int channel = 0; channel < pictures.length; channel++) {
      String name = settings.names().get(channel);
      Result.Axes axes = pictures[channel].axes();
      context.publish(
          new Result.Spectrogram(set.name(), number, name, axes, "png", pictures[channel].png()));
      if (settings.arrays()) {
        context.publish(
            new Result.Spectrogram(
                set.name(), number, name, axes, "npy", Npy.encode(matrix(channel))));
      }
    }
    context.audit(
        AuditEvent.Level.INFO,
        "window-drawn",
        "window "
            + number
            + " of "
            + set.name()
            + ", "
            + Numbers.plain(onset)
            + " to "
            + Numbers.plain(onset + duration)
            + " s: "
            + pictures.length
            + " images"
            + (badTime == 0 ? "" : "; " + Painter.percent(badTime) + " of it is bad"),
        Map.of(
            AuditEvent.LENGTH,
            set.name(),
            "window",
            Long.toString(number),
            "images",
            Integer.toString(pictures.length)));
  }

  private float[][] matrix(int channel) {
    float[][] matrix = new float[(int) settings.bins().length()][frames];
    for (int frame = 0; frame < frames; frame++) {
      float[] values = decibels.get(frame)[channel];
      for (int bin = 0; bin < values.length; bin++) {
        matrix[bin][frame] = values[bin];
      }
    }
    return matrix;
  }
}
