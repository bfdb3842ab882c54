package org.eegflow.pipeline.cut;

import static org.eegflow.dsp.internal.Checks.require;

import org.eegflow.dsp.internal.Numbers;
import org.eegflow.pipeline.step.Length;
import org.eegflow.pipeline.step.StepContext;
import org.jspecify.annotations.Nullable;

/**
 * Evenly spaced times. They count elapsed time, so a gap does not shift the later ones.
 *
 * @param count how many there are; {@link Long#MAX_VALUE} for no end
 */
public record Grid(double firstSeconds, double everySeconds, long count) {
  public static Grid endless(Length every, double rateHz) {
    checkSpacing(every.seconds(), rateHz);
    return new Grid(0, every.seconds(), Long.MAX_VALUE);
  }

  public static void checkSpacing(double seconds, double rateHz) {
    require(
        seconds * rateHz > 0.999,
        "times %s s apart are closer than the samples at %s Hz",
        Numbers.plain(seconds),
        Numbers.plain(rateHz));
  }

  public double secondsAt(long index) {
    return firstSeconds + index * everySeconds;
  }

  /**
   * A range around each time, numbered by its place in the grid. Those that touch a gap are passed
   * over.
   */
  public Ranges ranges(int samplesBefore, int samples, double rateHz, StepContext context) {
    long[] next = context.state().longs("grid", 1);
    return new Ranges() {
      @Override
      public @Nullable Range peek() {
        long stretchStart = context.stretch().start();
        double origin = context.secondsAt(stretchStart);
        long near = (long) ((origin + (samplesBefore - 1) / rateHz - firstSeconds) / everySeconds);
        for (next[0] = Math.max(next[0], near); next[0] < count; next[0]++) {
          long offset = Math.round((secondsAt(next[0]) - origin) * rateHz) - samplesBefore;
          if (offset >= 0) {
            return Range.alone(next[0] + 1, stretchStart + offset, samples);
          }
        }
        return null;
      }

      @Override
      public void advance() {
        next[0]++;
      }
    };
  }
}
