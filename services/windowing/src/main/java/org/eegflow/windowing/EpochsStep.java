package org.eegflow.windowing;

import static org.eegflow.dsp.internal.Checks.require;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.eegflow.dsp.internal.Numbers;
import org.eegflow.dsp.signal.EpochSet;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Span;
import org.eegflow.formats.internal.events.EventClock;
import org.eegflow.pipeline.cut.Cutter;
import org.eegflow.pipeline.cut.Grid;
import org.eegflow.pipeline.step.Kind;
import org.eegflow.pipeline.step.Length;
import org.eegflow.pipeline.step.Option;
import org.eegflow.pipeline.step.Options;
import org.eegflow.pipeline.step.Plan;
import org.eegflow.pipeline.step.Service;
import org.eegflow.pipeline.step.Sidecar;
import org.eegflow.pipeline.step.SkipException;
import org.eegflow.pipeline.step.Step;
import org.eegflow.pipeline.step.StepSpec;

/** The {@code epochs} step. */
public final class EpochsStep implements Step {
  private static final int MOST_EPOCHS = 1_000_000;
  private static final Kind<String> NAME = Kind.TEXT.where("a name", text -> !text.isEmpty());
  private static final Kind<Length> TIME =
      Kind.OFFSET.where("a time from the start, such as 5s", time -> time.seconds() >= 0);

  private static final Option<List<String>> EVENTS =
      Option.optional(
          "events",
          NAME.list().where("one or more labels", list -> !list.isEmpty()),
          "The labels of the events to cut around. By default every event, or none beside evenly spaced times.");
  private static final Option<String> TRIGGER =
      Option.optional(
          "trigger",
          NAME,
          "A channel whose steps are events too, labelled with the value that it steps to. Usual trigger channels need no naming.");
  private static final Option<String> TABLE =
      Option.optional(
          "table",
          NAME,
          "A table of events beside the recording, such as IGT.csv or events.tsv, to use in place of its own.");
  private static final Option<String> SAMPLE_COLUMN =
      Option.optional(
          "sample-column", NAME, "The table's column of sample numbers, counted from 1.");
  private static final Option<String> SECONDS_COLUMN =
      Option.optional(
          "seconds-column",
          NAME,
          "The table's column of seconds. Without either, a usual name is looked for.");
  private static final Option<String> LABEL_COLUMN =
      Option.optional("label-column", NAME, "The table's column of labels.");
  private static final Option<EventClock.Time> TABLE_TIME =
      Option.optional(
          "table-time",
          Kind.choice(EventClock.Time.class),
          "Whether the table's seconds count only the stored samples, or the pauses too. By default it is found out.");
  private static final Option<Integer> EXPECT =
      Option.optional(
          "expect",
          Kind.whole(1, MOST_EPOCHS),
          "How many events there should be. Any other number gives a warning.");
  private static final Option<Length> EVERY =
      Option.optional(
          "every",
          Kind.LENGTH_OF_TIME,
          "Adds epochs at times this far apart. It is the only source for a live feed.");
  private static final Option<Integer> COUNT =
      Option.optional(
          "count",
          Kind.whole(1, MOST_EPOCHS),
          "Adds this many evenly spaced epochs, the first at from and the last at to.");
  private static final Option<Length> FROM =
      Option.optional(
          "from", TIME, "The first evenly spaced time. By default the first that fits.");
  private static final Option<Length> TO =
      Option.optional("to", TIME, "The last evenly spaced time. By default the last that fits.");
  private static final Option<String> LABEL =
      Option.of(
          "label", NAME, "interval", "The label of the evenly spaced epochs, which come first.");
  private static final Option<Length> BEFORE =
      Option.optional(
          "before",
          Kind.OFFSET,
          "How long before its event an epoch starts. By default 200ms, or 0s with every.");
  private static final Option<Length> AFTER =
      Option.optional(
          "after",
          Kind.OFFSET,
          "How long after its event an epoch ends. By default 800ms, or the value of every.");
  private static final Option<List<Length>> BASELINE =
      Option.optional(
          "baseline",
          Kind.OFFSET
              .list()
              .where(
                  "two rising times, such as [-200ms, 0s]",
                  times -> times.size() == 2 && times.get(0).seconds() < times.get(1).seconds()),
          "Two times from the event. Each channel's mean from the first up to the second is subtracted.");
  private static final Option<String> BAD_SEGMENTS =
      Option.of(
          "bad-segments",
          Kind.choice("drop", "flag"),
          "drop",
          "What becomes of an epoch that touches a bad segment.");
  private static final Option<String> INDEXING =
      Option.of(
          "indexing",
          Kind.choice("standard", "matlab"),
          "standard",
          "matlab cuts as x(t-before+1 : t+after), with t = round(rate * seconds) for an evenly spaced time.");

  @Override
  public StepSpec spec() {
    return StepSpec.of(
        "epochs",
        Service.WINDOWING,
        "Cuts epochs around events, the rows of a table or evenly spaced times. One that leaves the recording or touches a gap is dropped, with a warning.",
        EVENTS,
        TRIGGER,
        TABLE,
        SAMPLE_COLUMN,
        SECONDS_COLUMN,
        LABEL_COLUMN,
        TABLE_TIME,
        EXPECT,
        EVERY,
        COUNT,
        FROM,
        TO,
        LABEL,
        BEFORE,
        AFTER,
        BASELINE,
        BAD_SEGMENTS,
        INDEXING);
  }

  @Override
  public void check(Options options) {
    require(
        has(options, TABLE) || !has(options, SAMPLE_COLUMN, SECONDS_COLUMN, LABEL_COLUMN),
        "a column is named, but no table");
    require(has(options, TABLE) || !has(options, TABLE_TIME), "table-time is given, but no table");
    require(
        !has(options, SAMPLE_COLUMN) || !has(options, SECONDS_COLUMN),
        "give sample-column or seconds-column, not both");
    require(!has(options, EVERY) || !has(options, COUNT), "give every or count, not both");
    require(
        has(options, EVERY, COUNT) || !has(options, FROM, TO),
        "from and to bound evenly spaced times, so they need every or count; before and after set an epoch's extent");
    require(
        seconds(options, FROM, 0) <= seconds(options, TO, Double.MAX_VALUE),
        "from must not be later than to");
    double before = before(options);
    double after = after(options);
    require(
        before + after > 0,
        "an epoch must end after it starts; before counts backwards, so write 200ms and not -200ms");
    options
        .find(BASELINE)
        .ifPresent(
            times ->
                require(
                    times.get(0).seconds() >= -before - 1e-9
                        && times.get(1).seconds() <= after + 1e-9,
                    "baseline must lie inside the epoch, from %ss to %ss",
                    Numbers.plain(-before),
                    Numbers.plain(after)));
  }

  @Override
  public List<Sidecar> sidecars(Options options) {
    return options
        .find(TABLE)
        .<Sidecar>map(
            file ->
                new Sidecar.EventTable(
                    file,
                    options.find(SAMPLE_COLUMN).orElse(null),
                    options.find(SECONDS_COLUMN).orElse(null),
                    options.find(LABEL_COLUMN).orElse(null),
                    options.find(TABLE_TIME).orElse(null)))
        .stream()
        .toList();
  }

  @Override
  public Optional<String> trigger(Options options) {
    return options.find(TRIGGER);
  }

  @Override
  public boolean isRepeatable() {
    return false;
  }

  @Override
  public Plan plan(Options options, Header input) {
    require(
        input.epochs() == null,
        "a recipe can have only one epochs step; it takes events and evenly spaced times together");
    EpochShape shape = shape(options, input);
    if (input.isLive()) {
      require(
          has(options, EVERY) && !has(options, EVENTS, TRIGGER, TABLE),
          "a live feed has no events yet, so its epochs need every and nothing else");
      Grid grid = grid(options, shape, input);
      return Plan.observing(
          input, context -> EpochPublisher.live(grid, options.get(LABEL), shape, input, context));
    }
    EpochChoice choice = new EpochChoice(input, shape, options.get(BAD_SEGMENTS).equals("drop"));
    if (has(options, EVERY, COUNT)) {
      Grid grid = grid(options, shape, input);
      require(
          grid.count() <= MOST_EPOCHS,
          "%s epochs are more than %s; space them further apart",
          grid.count(),
          MOST_EPOCHS);
      choice.addTimes(grid, options.get(LABEL));
    }
    if (has(options, EVENTS, TRIGGER, TABLE) || !has(options, EVERY, COUNT)) {
      choice.addEvents(
          options.find(TABLE).orElse(""),
          options.find(EVENTS).orElse(List.of()),
          options.find(EXPECT).orElse(0));
    }
    EpochSet epochs = choice.epochs();
    return Plan.observing(
        input.edit().epochs(epochs).build(),
        context -> {
          choice.report(context);
          return EpochPublisher.listed(epochs, input, context);
        });
  }

  private static EpochShape shape(Options options, Header input) {
    double rateHz = input.rateHz();
    double before = Math.rint(before(options) * rateHz);
    require(Math.abs(before) < 1e9, "before is too long");
    int samples =
        Cutter.checkedLength(
            "an epoch", Math.round(before + Math.round(after(options) * rateHz)), input);
    int samplesBefore = (int) before - shift(options);
    Span baseline =
        options
            .find(BASELINE)
            .map(
                times ->
                    new Span(
                        Math.max(0, (long) before + times.get(0).samples(rateHz)),
                        Math.min(samples, (long) before + times.get(1).samples(rateHz))))
            .orElse(null);
    require(
        baseline == null || baseline.length() > 0,
        "the baseline holds no sample at %s Hz",
        Numbers.plain(rateHz));
    return new EpochShape(samples, samplesBefore, baseline);
  }

  private static Grid grid(Options options, EpochShape shape, Header input) {
    double rateHz = input.rateHz();
    double early = shift(options) / rateHz;
    double first =
        seconds(options, FROM, Math.max(0, shape.samplesBefore()) / rateHz + early) - early;
    double lastFit =
        input.isLive()
            ? Double.POSITIVE_INFINITY
            : input.timeline().secondsAt(input.samples())
                - (shape.samples() - shape.samplesBefore()) / rateHz;
    double last = seconds(options, TO, lastFit + early) - early;
    int count = options.find(COUNT).orElse(0);
    if (count == 1) {
      return new Grid(first, 0, 1);
    }
    if (count > 1 && last < first) {
      throw new SkipException("the recording is too short for the evenly spaced epochs");
    }
    double every = count > 0 ? (last - first) / (count - 1) : options.get(EVERY).seconds();
    Grid.checkSpacing(every, rateHz);
    return new Grid(
        first,
        every,
        count > 0 ? count : (long) Math.max(0, (last - first + 0.49 / rateHz) / every + 1));
  }

  /** MATLAB's sample number round(rate * seconds) counts from 1, so it is one sample earlier. */
  private static int shift(Options options) {
    return options.get(INDEXING).equals("matlab") ? 1 : 0;
  }

  private static double before(Options options) {
    return seconds(options, BEFORE, has(options, EVERY) ? 0 : 0.2);
  }

  private static double after(Options options) {
    return seconds(options, AFTER, seconds(options, EVERY, 0.8));
  }

  private static double seconds(Options options, Option<Length> option, double fallback) {
    return options.find(option).map(Length::seconds).orElse(fallback);
  }

  private static boolean has(Options options, Option<?>... anyOf) {
    return Stream.of(anyOf).anyMatch(option -> options.find(option).isPresent());
  }
}
