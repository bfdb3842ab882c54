package org.eegflow.windowing;

import static org.eegflow.dsp.internal.Checks.require;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eegflow.dsp.signal.EpochSet;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Span;
import org.eegflow.dsp.signal.WindowSet;
import org.eegflow.dsp.spectrum.Welch;
import org.eegflow.pipeline.cut.Batches;
import org.eegflow.pipeline.cut.Cutter;
import org.eegflow.pipeline.cut.Grid;
import org.eegflow.pipeline.cut.Ranges;
import org.eegflow.pipeline.step.Kind;
import org.eegflow.pipeline.step.Length;
import org.eegflow.pipeline.step.Option;
import org.eegflow.pipeline.step.Options;
import org.eegflow.pipeline.step.Plan;
import org.eegflow.pipeline.step.Processor;
import org.eegflow.pipeline.step.Service;
import org.eegflow.pipeline.step.Step;
import org.eegflow.pipeline.step.StepContext;
import org.eegflow.pipeline.step.StepSpec;
import org.jspecify.annotations.Nullable;

/** The {@code band-power} step. */
public final class BandPowerStep implements Step {
  private static final Option<List<Band>> BANDS =
      Option.of(
          "bands",
          Band.BANDS,
          "classic",
          "classic is delta 0.5-4, theta 4-8, alpha 8-13, beta 13-30 and gamma 30-45 Hz. Or some of those names, or your own: {mu: [8, 12]}, or"
              + " {slow: {range: [0.5, 16], filters: [{bandpass: [0.5, 16], order: 5}]}}.");
  private static final Option<String> METHOD =
      Option.of(
          "method",
          Kind.choice("welch", "periodogram"),
          "welch",
          "welch averages Hann segments that overlap by half; periodogram is one transform with no taper.");
  private static final Option<Length> SEGMENT =
      Option.of(
          "segment",
          Kind.LENGTH_OF_TIME,
          "4s",
          "The length of Welch's segments, or all there is if that is less.");
  private static final Option<Boolean> RELATIVE =
      Option.of(
          "relative",
          Kind.FLAG,
          false,
          "Whether each power is divided by that from the lowest to the highest edge of all bands.");
  private static final Option<Length> EVERY =
      Option.optional(
          "every",
          Kind.LENGTH_OF_TIME,
          "Measures sliding intervals that start this far apart, in a file or a live feed.");
  private static final Option<Length> LENGTH =
      Option.optional(
          "length",
          Kind.LENGTH_OF_TIME,
          "The length of those intervals. By default that of every.");
  private static final Option<List<String>> CHANNELS =
      Option.optional("channels", Kind.CHANNELS, "The channels to measure. By default all EEG.");

  @Override
  public StepSpec spec() {
    return StepSpec.of(
        "band-power",
        Service.WINDOWING,
        "The power of each channel in named bands: over sliding intervals if every is given, else over the epochs, else the windows, else the whole recording.",
        BANDS,
        METHOD,
        SEGMENT,
        RELATIVE,
        EVERY,
        LENGTH,
        CHANNELS);
  }

  @Override
  public Plan plan(Options options, Header input) {
    int[] rows = Batches.rows(options.find(CHANNELS), input);
    Optional<Length> every = options.find(EVERY).or(() -> options.find(LENGTH));
    EpochSet epochs = input.epochs();
    if (every.isPresent()) {
      Length length = options.find(LENGTH).orElse(every.get());
      int samples = Cutter.checkedLength("an interval", length.samples(input.rateHz()), input);
      if (samples > longestStretch(input)) {
        return Plan.leftOut(input, "the recording is shorter than one interval of " + length);
      }
      Grid grid = Grid.endless(every.get(), input.rateHz());
      BandPowers.Setup setup = setup(options, input, rows, samples, samples, "", null);
      return Plan.observing(
          input,
          context ->
              start(
                  setup,
                  length + " every " + every.get(),
                  grid.ranges(0, samples, input.rateHz(), context),
                  false,
                  input,
                  context));
    }
    if (epochs != null) {
      BandPowers.Setup setup =
          setup(options, input, rows, epochs.samples(), epochs.samples(), "", epochs.baseline());
      return Plan.observing(
          input,
          context ->
              start(
                  setup, "each epoch", Ranges.of(epochs, context.state()), false, input, context));
    }
    if (!input.windows().isEmpty()) {
      return overWindows(options, input, rows);
    }
    require(
        !input.isLive(),
        "a live feed has no end to wait for; give every, as in {every: 1s, length: 2s}");
    require(
        isWelch(options) || input.gaps().isEmpty(),
        "one periodogram cannot span a recording with gaps; use method: welch");
    BandPowers.Setup setup =
        setup(
            options,
            input,
            rows,
            piece(options, input, longestStretch(input)),
            input.samples(),
            "",
            null);
    return Plan.observing(
        input,
        context ->
            start(
                setup,
                "the whole recording",
                segments(null, setup, context),
                true,
                input,
                context));
  }

  private static Plan overWindows(Options options, Header input, int[] rows) {
    Map<WindowSet, BandPowers.Setup> setups = new LinkedHashMap<>();
    for (WindowSet set : input.windows()) {
      if (set.samples() <= longestStretch(input)) {
        setups.put(
            set,
            setup(
                options,
                input,
                rows,
                piece(options, input, set.samples()),
                set.samples(),
                "@" + set.name(),
                null));
      }
    }
    return Plan.observing(
        input,
        context -> {
          List<Cutter.Task> tasks = new ArrayList<>();
          setups.forEach(
              (set, setup) ->
                  tasks.add(
                      task(
                          setup,
                          "each window of " + set.name(),
                          segments(set, setup, context),
                          false,
                          input,
                          context)));
          return new Cutter(tasks, context);
        });
  }

  private static Processor start(
      BandPowers.Setup setup,
      String over,
      Ranges ranges,
      boolean wholeRecording,
      Header input,
      StepContext context) {
    return new Cutter(List.of(task(setup, over, ranges, wholeRecording, input, context)), context);
  }

  private static Cutter.Task task(
      BandPowers.Setup setup,
      String over,
      Ranges ranges,
      boolean wholeRecording,
      Header input,
      StepContext context) {
    setup.meter().report(over, context);
    return new Cutter.Task(ranges, new BandPowers(setup, wholeRecording, input, context));
  }

  private static Ranges segments(
      @Nullable WindowSet set, BandPowers.Setup setup, StepContext context) {
    int samples = setup.meter().samples();
    return new Segments(set, samples, samples - samples / 2, setup.suffix(), context);
  }

  private static BandPowers.Setup setup(
      Options options,
      Header input,
      int[] rows,
      int samples,
      long spanSamples,
      String suffix,
      @Nullable Span baseline) {
    Welch welch =
        isWelch(options) ? new Welch(piece(options, input, samples), input.rateHz()) : null;
    boolean relative = options.get(RELATIVE);
    return new BandPowers.Setup(
        new BandMeter(options.get(BANDS), samples, welch, relative, input.rateHz()),
        rows,
        spanSamples,
        relative,
        suffix,
        baseline);
  }

  /** How many of so many samples go into one transform. */
  private static int piece(Options options, Header input, long samples) {
    return isWelch(options)
        ? Cutter.checkedLength(
            "a segment", Math.min(samples, options.get(SEGMENT).samples(input.rateHz())), input)
        : Cutter.checkedLength("a periodogram", samples, input);
  }

  private static boolean isWelch(Options options) {
    return options.get(METHOD).equals("welch");
  }

  private static long longestStretch(Header input) {
    return input.timeline().stretches().stream().mapToLong(Span::length).max().orElseThrow();
  }
}
