package org.eegflow.dsp.signal;

import static org.eegflow.dsp.internal.Checks.require;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.IntStream;

/** Converts between stored samples and elapsed time, which differ after a gap. */
public final class Timeline {
  private final double rateHz;
  private final long samples;
  private final long[] starts;
  private final double[] startSeconds;

  /** The gaps must rise and lie inside the signal. */
  public Timeline(double rateHz, long samples, List<Gap> gaps) {
    this.rateHz = rateHz;
    this.samples = samples;
    starts = new long[gaps.size() + 1];
    startSeconds = new double[starts.length];
    double lost = 0;
    for (int i = 1; i < starts.length; i++) {
      Gap gap = gaps.get(i - 1);
      require(
          gap.sample() > starts[i - 1] && gap.sample() < samples,
          "gaps must rise and lie inside the %s samples, got one at %s",
          samples,
          gap.sample());
      lost += gap.seconds();
      starts[i] = gap.sample();
      startSeconds[i] = gap.sample() / rateHz + lost;
    }
  }

  /** The continuous stretches, in order. */
  public List<Span> stretches() {
    return IntStream.range(0, starts.length).mapToObj(this::stretch).toList();
  }

  /** The continuous stretch that holds a sample. */
  public Span stretchAt(long sample) {
    return stretch(indexAt(sample));
  }

  /** Seconds from the first sample to this one. */
  public double secondsAt(long sample) {
    int index = indexAt(sample);
    return startSeconds[index] + (sample - starts[index]) / rateHz;
  }

  /** The sample nearest to a time; empty when that lies in a gap or outside the signal. */
  public OptionalLong sampleAt(double seconds) {
    int index = atOrBefore(Arrays.binarySearch(startSeconds, seconds + 0.5 / rateHz));
    long offset = Math.round((seconds - startSeconds[index]) * rateHz);
    return Double.isFinite(seconds) && offset >= 0 && offset < stretch(index).length()
        ? OptionalLong.of(starts[index] + offset)
        : OptionalLong.empty();
  }

  /** The stored samples that fall in a stretch of time, clipped to the signal. */
  public Span spanOf(double onset, double duration) {
    long start = samplesBefore(onset);
    return new Span(start, Math.max(start, samplesBefore(onset + duration)));
  }

  private long samplesBefore(double seconds) {
    int index = atOrBefore(Arrays.binarySearch(startSeconds, seconds));
    long offset = Math.round((seconds - startSeconds[index]) * rateHz);
    return starts[index] + Math.max(0, Math.min(offset, stretch(index).length()));
  }

  private Span stretch(int index) {
    return new Span(starts[index], index + 1 < starts.length ? starts[index + 1] : samples);
  }

  private int indexAt(long sample) {
    return atOrBefore(Arrays.binarySearch(starts, sample));
  }

  private static int atOrBefore(int found) {
    return found >= 0 ? found : Math.max(0, -found - 2);
  }
}
