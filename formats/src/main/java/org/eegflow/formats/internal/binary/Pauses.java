package org.eegflow.formats.internal.binary;

import java.time.LocalDateTime;
import org.eegflow.formats.FormatException;
import org.eegflow.formats.internal.InfoBuilder;
import org.jspecify.annotations.Nullable;

/** Turns the clock times at which a recording starts and resumes into its gaps. */
public final class Pauses {
  /** Clock times are often given to a millisecond only. */
  private static final double CLOCK_STEP_SECONDS = 1.5e-3;

  private final InfoBuilder info;
  private final double rateHz;
  private long lastSample;
  private @Nullable LocalDateTime lastTime;

  /** The builder must have its channels. */
  public Pauses(InfoBuilder info) {
    this.info = info;
    rateHz = info.rateHz();
  }

  /**
   * Notes that a segment starts at a stored sample. Call in rising order. Without both clock times
   * the gap has no length; a segment that follows on seamlessly makes none.
   */
  public void segment(long sample, @Nullable LocalDateTime time) throws FormatException {
    if (time == null || lastTime == null) {
      info.gap(sample, 0);
    } else {
      double lost = Fields.secondsBetween(lastTime, time) - (double) (sample - lastSample) / rateHz;
      if (Math.abs(lost) > Math.max(CLOCK_STEP_SECONDS, (lost < 0 ? 1 : 0.5) / rateHz)) {
        info.gap(sample, Math.rint(lost * 1e6) / 1e6);
      }
    }
    if (time != null) {
      lastSample = sample;
      lastTime = time;
    }
  }
}
