package org.eegflow.cleaning;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.eegflow.dsp.internal.Parallel;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.ChannelType;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Span;
import org.eegflow.pipeline.Json;
import org.eegflow.pipeline.message.Result;
import org.eegflow.pipeline.preview.Outline;
import org.eegflow.pipeline.preview.Preview;
import org.eegflow.pipeline.preview.ShownChannels;

/**
 * Gives the report the places where a change took out most. A place is the second in which the
 * difference has most power about its own mean, so that a removed offset counts for nothing.
 */
final class RemovalExcerpts {
  private static final int MOST_EXCERPTS = 3;
  private static final int EXCERPT_SECONDS = 10;
  private static final int LEAD_IN_SECONDS = 4;

  /** The channels that lost most are drawn, even if the report would not otherwise show them. */
  private static final int WORST_CHANNELS = 3;

  private final Workpiece work;
  private final List<Channel> channels;
  private final float[][] before;
  private final float[][] after;
  private final int perSecond;

  private RemovalExcerpts(
      Workpiece work, List<Channel> channels, float[][] before, float[][] after) {
    this.work = work;
    this.channels = channels;
    this.before = before;
    this.after = after;
    perSecond = (int) Math.ceil(work.rateHz());
  }

  /**
   * Publishes a {@link Preview#REMOVAL} for each place, and nothing if no sample changed. The rows
   * are those of the channels, and are only read.
   */
  static void publish(Workpiece work, List<Channel> channels, float[][] before, float[][] after) {
    if (work.header().hasRate()) {
      new RemovalExcerpts(work, channels, before, after).publishLargest();
    }
  }

  private void publishLargest() {
    List<Span> seconds = seconds();
    double[][] taken = new double[before.length][];
    Parallel.forEach(
        taken.length,
        row -> taken[row] = seconds.stream().mapToDouble(span -> energy(row, span)).toArray());
    double[] totals = new double[seconds.size()];
    for (double[] row : taken) {
      Arrays.setAll(totals, i -> totals[i] + row[i]);
    }
    List<Span> shown = new ArrayList<>();
    for (int i : largestFirst(totals)) {
      Span second = seconds.get(i);
      if (totals[i] > 0 && shown.size() < MOST_EXCERPTS && !overlaps(shown, second)) {
        Span window = around(second);
        shown.add(window);
        int[] worst = largestFirst(Arrays.stream(taken).mapToDouble(row -> row[i]).toArray());
        double rms = Math.sqrt(totals[i] / perSecond / taken.length);
        byte[] json = Json.write(excerpt(second, window, worst, rms)).getBytes(UTF_8);
        work.context().publish(new Result.Attachment(Preview.REMOVAL, json));
      }
    }
  }

  private List<Span> seconds() {
    List<Span> seconds = new ArrayList<>();
    for (Span stretch : work.stretches()) {
      for (long start = stretch.start(); start < stretch.end(); start += perSecond) {
        seconds.add(new Span(start, Math.min(stretch.end(), start + perSecond)));
      }
    }
    return seconds;
  }

  /** Sums about the first value, which keeps the digits that a large offset would cancel. */
  private double energy(int row, Span span) {
    float[] was = before[row];
    float[] now = after[row];
    double first = (double) was[(int) span.start()] - now[(int) span.start()];
    double sum = 0;
    double squares = 0;
    for (int t = (int) span.start(), end = (int) span.end(); t < end; t++) {
      double difference = (double) was[t] - now[t] - first;
      sum += difference;
      squares += difference * difference;
    }
    return squares - sum * sum / span.length();
  }

  private Span around(Span second) {
    Span stretch = work.header().timeline().stretchAt(second.start());
    long length = Math.min(stretch.length(), (long) EXCERPT_SECONDS * perSecond);
    long wanted = second.start() - (long) LEAD_IN_SECONDS * perSecond;
    long start = Math.max(stretch.start(), Math.min(wanted, stretch.end() - length));
    return new Span(start, start + length);
  }

  private Object excerpt(Span second, Span window, int[] worst, double rms) {
    int[] usual = ShownChannels.of(Header.of(work.rateHz(), work.samples(), channels).build());
    List<Object> traces = new ArrayList<>();
    IntStream.concat(Arrays.stream(usual), Arrays.stream(worst).limit(WORST_CHANNELS))
        .distinct()
        .sorted()
        .forEach(row -> traces.add(trace(row, window)));
    addLeads(traces, ChannelType.EOG, 2, window);
    addLeads(traces, ChannelType.ECG, 1, window);
    Channel most = channels.get(worst[0]);
    return Json.object(
        "step", work.context().fileStem(),
        "at", secondsAt(second),
        "rms", (float) rms,
        "channel", most.label(),
        "unit", most.unit(),
        "onset", secondsAt(window),
        "duration", window.length() / work.rateHz(),
        "traces", traces);
  }

  private Object trace(int row, Span window) {
    float[] was = cut(before[row], window);
    float[] taken = cut(after[row], window);
    for (int t = 0; t < taken.length; t++) {
      taken[t] = was[t] - taken[t];
    }
    return Json.object(
        "label", channels.get(row).label(), "before", pack(was), "taken", pack(taken));
  }

  /** The eyes' and the heart's own leads tell whether what was taken came from there. */
  private void addLeads(List<Object> traces, ChannelType type, int most, Span window) {
    int[] leads = Arrays.stream(work.header().rows(c -> c.type() == type)).limit(most).toArray();
    float[][] rows = work.rows(leads);
    for (int i = 0; i < leads.length; i++) {
      String label = work.header().channels().get(leads[i]).label();
      traces.add(Json.object("label", label, "before", pack(cut(rows[i], window))));
    }
  }

  private double secondsAt(Span span) {
    return Math.rint(1000 * work.header().timeline().secondsAt(span.start())) / 1000;
  }

  private static boolean overlaps(List<Span> spans, Span other) {
    return spans.stream().anyMatch(other::overlaps);
  }

  /** The indices of the values. Equal ones keep their order. */
  private static int[] largestFirst(double[] values) {
    return IntStream.range(0, values.length)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> -values[i]))
        .mapToInt(i -> i)
        .toArray();
  }

  private static float[] cut(float[] row, Span span) {
    return Arrays.copyOfRange(row, (int) span.start(), (int) span.end());
  }

  private static Object pack(float[] values) {
    return Outline.pack(Outline.of(values));
  }
}
