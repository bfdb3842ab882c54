package org.eegflow.dsp.signal;

import static org.eegflow.dsp.internal.Checks.require;

/** The stored samples from {@code start} up to but not including {@code end}, counted from 0. */
public record Span(long start, long end) {

  public Span {
    require(start <= end, "a span must not end (%s) before it starts (%s)", end, start);
  }

  public long length() {
    return end - start;
  }

  public boolean overlaps(Span other) {
    return start < other.end && other.start < end;
  }
}
