package org.eegflow.dsp.signal;

/**
 * Whole windows of one length, end to end in each continuous stretch of a signal.
 *
 * @param name the length as the user typed it: {@code 2min}
 * @param centered whether the remainder is cut half from each end, and not all from the end
 */
public record WindowSet(String name, long samples, boolean centered) {

  /**
   * Where the first window of a stretch starts. Of an odd remainder the smaller half goes first.
   */
  public long firstStart(Span stretch) {
    return stretch.start() + (centered ? stretch.length() % samples / 2 : 0);
  }

  /** How many windows a signal of known length holds. */
  public long count(Timeline timeline) {
    return timeline.stretches().stream().mapToLong(stretch -> stretch.length() / samples).sum();
  }
}
