package org.eegflow.cleaning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.eegflow.dsp.internal.Parallel;
import org.eegflow.dsp.internal.linalg.Moments;
import org.eegflow.dsp.repair.Removal;
import org.eegflow.dsp.signal.BadChannel;
import org.eegflow.dsp.signal.BadSegment;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.ChannelType;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Span;
import org.eegflow.dsp.signal.Spans;
import org.eegflow.dsp.signal.Timeline;
import org.eegflow.pipeline.message.AuditEvent;
import org.eegflow.pipeline.message.Result;
import org.eegflow.pipeline.step.ReviewRequest;
import org.eegflow.pipeline.step.Signal;
import org.eegflow.pipeline.step.SkipException;
import org.eegflow.pipeline.step.StepContext;

/** A recording in the hands of one cleaning step: its good part, and what the step finds. */
final class Workpiece {
  // The reasons of the segments that steps mark for an artifact, which another step may yet remove.
  static final String LOUD = "loud";
  static final String NOISY = "noisy";
  static final String BEYOND_REPAIR = "beyond repair";
  private static final Set<String> ARTIFACTS = Set.of(LOUD, NOISY, BEYOND_REPAIR);

  private static final int MOST_TIMES = 6;

  private final String step;
  private final float[][] rows;
  private final StepContext context;
  private Header header;

  /** A resumed step has reported all that comes before its review. */
  private boolean repeating;

  Workpiece(String step, Signal signal, StepContext context) {
    this.step = step;
    this.rows = signal.rows();
    this.context = context;
    this.header = signal.header();
    repeating = isResumed();
    for (int row : goodIndices()) {
      requireFinite(row);
    }
  }

  static boolean isEeg(Channel channel) {
    return channel.type() == ChannelType.EEG;
  }

  Header header() {
    return header;
  }

  void header(Header changed) {
    header = changed;
  }

  Signal signal() {
    return new Signal(header, rows);
  }

  /** Whether the recording comes back to this step from its review. */
  boolean isResumed() {
    return context.noted(ReviewRequest.RESUMED).isPresent();
  }

  /** Marks the place where the step would have waited for a review. */
  void decided() {
    repeating = false;
  }

  StepContext context() {
    return context;
  }

  double rateHz() {
    return header.rateHz();
  }

  int samples() {
    return Math.toIntExact(header.samples());
  }

  /** The continuous stretches. No filter may run from one into the next. */
  List<Span> stretches() {
    return header.timeline().stretches();
  }

  /** The rows of the EEG channels that are not bad. Interpolated ones count as good. */
  int[] goodIndices() {
    return header.rows(channel -> isEeg(channel) && !header.isBad(channel));
  }

  List<Channel> goodChannels() {
    return channels(goodIndices());
  }

  /** The good channels' own arrays: changing them changes the recording. */
  float[][] goodRows() {
    return rows(goodIndices());
  }

  List<Channel> channels(int[] indices) {
    return Arrays.stream(indices).mapToObj(header.channels()::get).toList();
  }

  float[][] rows(int[] indices) {
    return Arrays.stream(indices).mapToObj(row -> rows[row]).toArray(float[][]::new);
  }

  /** By label, the rows of a type that are not bad and have no missing sample. */
  Map<String, float[]> leads(ChannelType type) {
    Map<String, float[]> leads = new LinkedHashMap<>();
    for (int row : header.rows(channel -> channel.type() == type && !header.isBad(channel))) {
      if (Double.isFinite(Moments.mean(rows[row], stretches()))) {
        leads.put(header.channels().get(row).label(), rows[row]);
      }
    }
    return leads;
  }

  /** True for each sample outside every bad segment. */
  boolean[] goodSamples() {
    return samplesOutside(segment -> true);
  }

  /** The runs of good samples, none of which crosses a gap. */
  List<Span> goodSpans() {
    return Spans.runs(goodSamples(), stretches());
  }

  /**
   * The runs that hold a signal to work on: all but flat segments and those that came with the
   * file.
   */
  List<Span> liveSpans() {
    return Spans.runs(
        samplesOutside(segment -> !ARTIFACTS.contains(segment.reason())), stretches());
  }

  private boolean[] samplesOutside(Predicate<BadSegment> minded) {
    boolean[] good = new boolean[samples()];
    Arrays.fill(good, true);
    Timeline timeline = header.timeline();
    for (BadSegment segment : header.badSegments()) {
      if (minded.test(segment)) {
        Span span = timeline.spanOf(segment.onset(), segment.duration());
        Arrays.fill(good, (int) span.start(), (int) span.end(), false);
      }
    }
    return good;
  }

  /** The good spans, or every sample if under 2 s of them are good. */
  List<Span> spansToFitOn() {
    List<Span> good = goodSpans();
    return Spans.length(good) < 2 * rateHz() ? stretches() : good;
  }

  /** A mask of the spans with some time added on both sides, but not across a gap. */
  boolean[] widened(List<Span> spans, double seconds) {
    Timeline timeline = header.timeline();
    long more = Math.round(Math.min(samples(), seconds * rateHz()));
    List<Span> wider = new ArrayList<>();
    for (Span span : spans) {
      Span stretch = timeline.stretchAt(span.start());
      wider.add(
          new Span(
              Math.max(stretch.start(), span.start() - more),
              Math.min(stretch.end(), span.end() + more)));
    }
    return Spans.mask(wider, samples());
  }

  /** Skips the recording if every EEG channel is bad. */
  void requireGoodChannels() {
    if (goodIndices().length == 0) {
      throw tooFewGoodChannels();
    }
  }

  SkipException tooFewGoodChannels() {
    int all = header.rows(Workpiece::isEeg).length;
    return new SkipException(
        text(
            "%d of the %d EEG channels are bad, which leaves too few to clean; look at the"
                + " recording, and list any sound ones under the keep option of psd-channels and"
                + " robust-reference",
            all - goodIndices().length, all));
  }

  /** Makes a channel sit out the later steps, and records why. */
  void markChannel(String label, String reason) {
    List<BadChannel> bad = new ArrayList<>(header.badChannels());
    bad.removeIf(known -> known.label().equals(label));
    bad.add(new BadChannel(label, reason, false));
    header = header.edit().badChannels(bad).build();
    info("bad-channel", label + " is bad: " + reason, Map.of("channel", label, "reason", reason));
  }

  /** Marks the samples that are true in a mask as bad segments, and records how many there are. */
  void markSamples(boolean[] mask, String reason) {
    Timeline timeline = header.timeline();
    List<Span> spans = Spans.runs(mask, stretches());
    List<BadSegment> bad = new ArrayList<>(header.badSegments());
    for (Span span : spans) {
      bad.add(new BadSegment(timeline.secondsAt(span.start()), span.length() / rateHz(), reason));
    }
    bad.sort(Comparator.comparingDouble(BadSegment::onset));
    header = header.edit().badSegments(bad).build();
    double seconds = Spans.length(spans) / rateHz();
    info(
        "bad-segments",
        text("Segments marked as %s: %d, %.1f s in all", reason, spans.size(), seconds),
        Map.of("reason", reason, "count", "" + spans.size(), "seconds", text("%.3f", seconds)));
  }

  /** Runs a change to the good rows, and warns if what it took looks like no artifact. */
  void change(Runnable change) {
    change(change, true);
  }

  /** Runs a change that needs no judging, such as a filter's, or one that an ECG lead times. */
  void changeSurely(Runnable change) {
    change(change, false);
  }

  /** Publishes the largest removals, and the share of the good samples' variance that went. */
  private void change(Runnable change, boolean judged) {
    if (repeating) {
      change.run();
      return;
    }
    float[][] good = goodRows();
    List<Span> spans = goodSpans();
    double before = variance(good, spans);
    float[][] copy = Arrays.stream(good).map(float[]::clone).toArray(float[][]::new);
    change.run();
    if (before > 0) {
      metric("variance-removed." + step, 1 - variance(good, spans) / before, "share");
    }
    RemovalExcerpts.publish(this, goodChannels(), copy, good);
    List<Span> doubtful =
        judged && good.length > 1
            ? Removal.doubtful(copy, good, rateHz(), liveSpans(), RepairStep.positions(this))
            : List.of();
    if (!doubtful.isEmpty()) {
      doubt(
          "took much of a slow wave that is not plainly eyes, muscle or one electrode, and may be the brain's",
          doubtful);
    }
  }

  /** Publishes a number that describes the whole recording. */
  void metric(String name, double value, String unit) {
    if (!repeating) {
      context.publish(new Result.Metrics(List.of(new Result.Metric(name, 0, 0, "", value, unit))));
    }
  }

  void info(String action, String message, Map<String, String> details) {
    if (!repeating) {
      context.audit(AuditEvent.Level.INFO, action, message, details);
    }
  }

  /** Warns of a change that may have taken the brain's signal, with its times and the way back. */
  void doubt(String what, List<Span> spans) {
    Timeline timeline = header.timeline();
    List<String> times =
        spans.stream()
            .map(
                span ->
                    text(
                        "%.0f-%.0f s",
                        Math.floor(timeline.secondsAt(span.start())),
                        Math.ceil(timeline.secondsAt(span.start()) + span.length() / rateHz())))
            .toList();
    String shown =
        String.join(", ", times.subList(0, Math.min(MOST_TIMES, times.size())))
            + (times.size() > MOST_TIMES ? " and " + (times.size() - MOST_TIMES) + " more" : "");
    String name =
        context.fileStem().equals(step)
            ? step
            : step + "#" + context.fileStem().substring(step.length() + 1);
    warn(
        "doubtful-removal",
        what
            + " ("
            + shown
            + "); compare with the raw recording, and undo it with --set "
            + name
            + ".enabled=false");
  }

  void warn(String action, String message) {
    if (!repeating) {
      context.warn(action, message);
    }
  }

  /** Records that the step, or a part of it, does not apply to this recording. */
  void leftOut(String reason) {
    if (!repeating) {
      context.leftOut(reason);
    }
  }

  /** Formats numbers the same way in every locale. */
  @SuppressWarnings("AnnotateFormatMethod") // The annotation is not on the class path.
  static String text(String format, Object... values) {
    return String.format(Locale.ROOT, format, values);
  }

  /** Refuses a row that has NaN or an infinite value. */
  void requireFinite(int row) {
    float[] values = rows[row];
    for (int t = 0; t < values.length; t++) {
      if (!Float.isFinite(values[t])) {
        throw new IllegalArgumentException(
            text(
                "%s has a missing or infinite value at %.3f s; put repair-gaps before %s",
                header.channels().get(row).label(), header.timeline().secondsAt(t), step));
      }
    }
  }

  private static double variance(float[][] rows, List<Span> spans) {
    double[] each = new double[rows.length];
    Parallel.forEach(rows.length, row -> each[row] = Moments.variance(rows[row], spans));
    return Arrays.stream(each).sum();
  }
}
