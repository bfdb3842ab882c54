package org.eegflow.windowing;

import static java.util.Objects.requireNonNull;

import org.eegflow.dsp.signal.Span;
import org.eegflow.dsp.signal.WindowSet;
import org.eegflow.pipeline.cut.Ranges;
import org.eegflow.pipeline.step.StepContext;
import org.jspecify.annotations.Nullable;

/** The overlapping segments of each window, or of each stretch, so that neither is held whole. */
final class Segments implements Ranges {
  private static final int IN_STRETCH = 0;
  private static final int WINDOWS_DONE = 1;

  private final @Nullable WindowSet windows;
  private final int samples;
  private final int hop;
  private final StepContext context;
  private final long[] counts;

  /** With no windows, all segments describe the recording. */
  Segments(@Nullable WindowSet windows, int samples, int hop, String name, StepContext context) {
    this.windows = windows;
    this.samples = samples;
    this.hop = hop;
    this.context = context;
    counts = context.state().longs(name + ".segments", 2);
  }

  @Override
  public @Nullable Range peek() {
    Span stretch = context.stretch();
    if (windows == null) {
      long start = stretch.start() + counts[IN_STRETCH] * hop;
      return new Range(0, start, start + samples, false, false);
    }
    long perWindow = (windows.samples() - samples) / hop + 1;
    long windowStart =
        windows.firstStart(stretch) + counts[IN_STRETCH] / perWindow * windows.samples();
    long windowEnd = windowStart + windows.samples();
    long index = counts[IN_STRETCH] % perWindow;
    long start = windowStart + index * hop;
    boolean last = index == perWindow - 1;
    return windowEnd > stretch.end()
        ? null
        : new Range(
            counts[WINDOWS_DONE] + 1, start, last ? windowEnd : start + samples, index == 0, last);
  }

  @Override
  public void advance() {
    counts[WINDOWS_DONE] += requireNonNull(peek()).closes() ? 1 : 0;
    counts[IN_STRETCH]++;
  }

  @Override
  public void endStretch() {
    counts[IN_STRETCH] = 0;
  }
}
