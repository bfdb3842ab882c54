package org.eegflow.pipeline.preview;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Span;
import org.eegflow.dsp.signal.Timeline;
import org.eegflow.pipeline.Json;
import org.eegflow.pipeline.message.Chunk;
import org.eegflow.pipeline.message.Result;
import org.eegflow.pipeline.state.BlockQueue;
import org.eegflow.pipeline.state.StepState;
import org.eegflow.pipeline.step.Plan;
import org.eegflow.pipeline.step.Processor;
import org.eegflow.pipeline.step.StepContext;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the little of a passing signal that a report draws: up to twelve excerpts of 10 s, each
 * reduced to its outline and its spectrum. It publishes the mean spectrum and three of the
 * outlines, which the raw preview chooses and names to the processed one in a note.
 */
public final class Preview implements Processor {
  /** The attachment that shows the signal as ingestion left it. */
  public static final String RAW = ".preview/raw.json";

  /** The attachment that shows the recipe's output. */
  public static final String PROCESSED = ".preview/processed.json";

  /** An attachment that shows one place where a step took something out. A job may have many. */
  public static final String REMOVAL = ".preview/removal.json";

  private static final String CHOSEN = "preview-onsets";
  private static final int MOST_EXCERPTS = 12;
  private static final double EXCERPT_SECONDS = 10;

  /** Gives the excerpts of a signal without a rate a length. */
  private static final double NOMINAL_RATE_HZ = 100;

  private static final int NEXT = 0;
  private static final int FIRST = 1;
  private static final int END = 2;

  private final Header header;
  private final StepContext context;
  private final String path;
  private final @Nullable MissedMains mains;
  private final double rateHz;
  private final int length;
  private final int[] rows;
  private final double[] planned;
  private final MeanSpectrum spectrum;

  /** The number of the planned excerpt in hand, and the samples of it that are held. */
  private final long[] progress;

  private final BlockQueue pieces;
  private final BlockQueue outlines;
  private final double[] onsets;
  private final long[] lengths;

  private Preview(Header header, StepContext context, String path, @Nullable MissedMains mains) {
    this.mains = mains;
    this.header = header;
    this.context = context;
    this.path = path;
    rateHz = header.hasRate() ? header.rateHz() : NOMINAL_RATE_HZ;
    length = (int) Math.max(2, Math.min(1 << 19, Math.round(EXCERPT_SECONDS * rateHz)));
    rows = ShownChannels.of(header);
    planned = header.isLive() ? liveOnsets() : spreadOnsets();
    StepState state = context.state();
    spectrum = new MeanSpectrum(header, state.blocks("spectra"));
    progress = state.longs("progress", 3);
    pieces = state.blocks("pieces");
    outlines = state.blocks("outlines");
    onsets = state.doubles("onsets", MOST_EXCERPTS);
    lengths = state.longs("lengths", MOST_EXCERPTS);
  }

  /** An observer that publishes {@link #RAW} or {@link #PROCESSED}, and may look for hum. */
  public static Plan plan(Header header, String path, @Nullable MissedMains mains) {
    return Plan.observing(header, context -> new Preview(header, context, path, mains));
  }

  /** Whether an attachment is a preview, and so not a file for the results folder. */
  public static boolean is(Result result) {
    return result instanceof Result.Attachment file
        && List.of(RAW, PROCESSED, REMOVAL).contains(file.path());
  }

  @Override
  public void accept(Chunk chunk) {
    while (progress[NEXT] < planned.length && (pieces.size() > 0 || begin(chunk))) {
      int from = (int) (progress[END] - chunk.start());
      int to = (int) Math.min(chunk.length(), progress[FIRST] + length - chunk.start());
      float[][] piece = new float[rows.length][];
      Arrays.setAll(piece, i -> Arrays.copyOfRange(chunk.rows()[rows[i]], from, to));
      pieces.add(piece);
      progress[END] = chunk.start() + to;
      if (progress[END] - progress[FIRST] < length) {
        return;
      }
      reduce();
    }
  }

  @Override
  public void endStretch() {
    if (pieces.size() > 0) {
      reduce();
    }
  }

  @Override
  public void finish() {
    List<Channel> channels = Arrays.stream(rows).mapToObj(header.channels()::get).toList();
    if (path.equals(RAW)) {
      List<float[][]> all = IntStream.range(0, outlines.size()).mapToObj(outlines::get).toList();
      context.note(
          CHOSEN,
          Arrays.stream(ExcerptChoice.of(all, channels))
              .mapToDouble(index -> index < 0 ? -EXCERPT_SECONDS : onsets[index])
              .toArray());
    }
    if (mains != null) {
      mains.check(header, channels, spectrum).ifPresent(context::publish);
    }
    double[] chosen = context.noted(CHOSEN).orElse(new double[0]);
    List<Object> excerpts = new ArrayList<>();
    for (int kind = 0; kind < chosen.length; kind++) {
      for (int index = 0; index < outlines.size(); index++) {
        // Resampling moves an excerpt by up to a sample.
        if (Math.abs(onsets[index] - chosen[kind]) <= Math.min(1, 0.02 + 2 / rateHz)) {
          excerpts.add(excerpt(ExcerptChoice.KINDS.get(kind), index));
          break;
        }
      }
    }
    Object tree =
        Json.object(
            "rate", header.rateHz(),
            "channelCount", header.channels().size(),
            "channels",
                channels.stream()
                    .map(
                        c ->
                            Json.object(
                                "label", c.label(), "type", c.type().id(), "unit", c.unit()))
                    .toList(),
            "excerpts", excerpts,
            "spectrum", spectrum.toTree(channels));
    context.publish(new Result.Attachment(path, Json.write(tree).getBytes(UTF_8)));
  }

  /** Starts the next excerpt if its first sample lies in this chunk. */
  private boolean begin(Chunk chunk) {
    long stretch = context.stretch().start();
    for (; progress[NEXT] < planned.length; progress[NEXT]++) {
      double ahead = planned[(int) progress[NEXT]] - secondsAt(stretch);
      long wanted = stretch + Math.max(0, Math.round(ahead * rateHz));
      // Gaps can push several excerpts to one place, where only the first is taken.
      if (wanted >= progress[END] - length / 2) {
        long first = Math.max(wanted, progress[END]);
        if (first >= chunk.end()) {
          return false;
        }
        progress[FIRST] = first;
        progress[END] = first;
        return true;
      }
    }
    return false;
  }

  private void reduce() {
    int count = (int) (progress[END] - progress[FIRST]);
    float[][] whole = new float[rows.length][count];
    int at = 0;
    for (int index = 0; index < pieces.size(); index++) {
      float[][] piece = pieces.get(index);
      for (int row = 0; row < rows.length; row++) {
        System.arraycopy(piece[row], 0, whole[row], at, piece[row].length);
      }
      at += piece[0].length;
    }
    pieces.clear();
    onsets[outlines.size()] = secondsAt(progress[FIRST]);
    lengths[outlines.size()] = count;
    outlines.add(Arrays.stream(whole).map(Outline::of).toArray(float[][]::new));
    spectrum.add(whole);
    progress[NEXT]++;
  }

  /** Times are seconds, or samples where there is no rate. */
  private Object excerpt(String kind, int index) {
    double scale = header.hasRate() ? 1 : rateHz;
    return Json.object(
        "kind",
        kind,
        "onset",
        Math.rint(onsets[index] * scale * 1e3) / 1e3,
        "duration",
        lengths[index] / rateHz * scale,
        "bad",
        badParts(onsets[index], lengths[index] / rateHz),
        "traces",
        Arrays.stream(outlines.get(index)).map(Outline::pack).toList());
  }

  /** The bad segments within a stretch of time, each from and to a share of it. */
  private List<double[]> badParts(double onset, double seconds) {
    return header.badSegments().stream()
        .filter(bad -> bad.onset() < onset + seconds && bad.onset() + bad.duration() > onset)
        .map(
            bad ->
                DoubleStream.of(bad.onset(), bad.onset() + bad.duration())
                    .map(
                        time ->
                            Math.rint(1e3 * Math.max(0, Math.min(1, (time - onset) / seconds)))
                                / 1e3)
                    .toArray())
        .toList();
  }

  private double secondsAt(long sample) {
    return header.hasRate() ? context.secondsAt(sample) : sample / rateHz;
  }

  /** Evenly over the stored samples, each moved back to fit before the next gap if it can. */
  private double[] spreadOnsets() {
    double fitting = (header.samples() / rateHz + 0.05) / EXCERPT_SECONDS;
    int count = (int) Math.max(1, Math.min(MOST_EXCERPTS, fitting));
    Timeline timeline = new Timeline(rateHz, header.samples(), header.gaps());
    double[] seconds = new double[count];
    for (int i = 0; i < count; i++) {
      long middle = (long) ((i + 0.5) * header.samples() / count);
      Span stretch = timeline.stretchAt(middle);
      long first = Math.max(stretch.start(), Math.min(middle - length / 2, stretch.end() - length));
      seconds[i] = header.hasRate() ? timeline.secondsAt(first) : first / rateHz;
    }
    return seconds;
  }

  /** A feed's length is unknown, so its excerpts lie ever further apart: 0, 10, 20, 40 s. */
  private static double[] liveOnsets() {
    return IntStream.range(0, MOST_EXCERPTS)
        .mapToDouble(i -> EXCERPT_SECONDS * ((1 << i) >> 1))
        .toArray();
  }
}
