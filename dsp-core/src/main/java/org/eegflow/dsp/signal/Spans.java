package org.eegflow.dsp.signal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Sets of samples, as masks and as rising lists of spans that do not overlap. */
public final class Spans {
  private Spans() {}

  /** The runs of true in a mask, cut at the edges of some stretches and kept inside them. */
  public static List<Span> runs(boolean[] mask, List<Span> stretches) {
    List<Span> runs = new ArrayList<>();
    for (Span stretch : stretches) {
      int end = (int) stretch.end();
      int t = (int) stretch.start();
      while (t < end) {
        int start = t;
        t = endOfRun(mask, start, end);
        if (mask[start]) {
          runs.add(new Span(start, t));
        }
      }
    }
    return runs;
  }

  private static int endOfRun(boolean[] mask, int start, int end) {
    int t = start;
    while (t < end && mask[t] == mask[start]) {
      t++;
    }
    return t;
  }

  /** A mask that is true inside the spans, which may overlap. */
  public static boolean[] mask(List<Span> spans, int samples) {
    boolean[] mask = new boolean[samples];
    spans.forEach(span -> Arrays.fill(mask, (int) span.start(), (int) span.end(), true));
    return mask;
  }

  /** How many samples the spans hold. */
  public static int length(List<Span> spans) {
    return Math.toIntExact(spans.stream().mapToLong(Span::length).sum());
  }

  /** A copy of the samples inside the spans, end to end. */
  public static float[] join(float[] row, List<Span> spans) {
    float[] joined = new float[length(spans)];
    int at = 0;
    for (Span span : spans) {
      System.arraycopy(row, (int) span.start(), joined, at, (int) span.length());
      at += (int) span.length();
    }
    return joined;
  }

  /** Where the spans lie once they are joined end to end. */
  public static List<Span> packed(List<Span> spans) {
    List<Span> packed = new ArrayList<>();
    long at = 0;
    for (Span span : spans) {
      packed.add(new Span(at, at + span.length()));
      at += span.length();
    }
    return packed;
  }
}
