package org.eegflow.pipeline.run;

import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.eegflow.dsp.signal.Gap;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Span;
import org.eegflow.dsp.signal.Timeline;
import org.eegflow.pipeline.message.AuditEvent;
import org.eegflow.pipeline.message.Chunk;
import org.eegflow.pipeline.message.Message;
import org.eegflow.pipeline.message.Result;
import org.eegflow.pipeline.state.StepState;
import org.eegflow.pipeline.step.Plan;
import org.eegflow.pipeline.step.Processor;
import org.eegflow.pipeline.step.StepContext;

/** One step of a chain at work: feeds it, numbers its output, and times it. */
final class Stage implements Consumer<Message>, StepContext {
  private static final int TAKEN = 0;
  private static final int EMITTED = 1;
  private static final int STRETCH_START = 2;
  private static final int NANOS = 3;

  private final Slot slot;
  private final StepState state;
  private final Map<String, double[]> notes;
  private final Consumer<Result> results;
  private final Consumer<Message> next;
  private final long[] counts;
  private final double[] lostSeconds;

  /** A gap goes out with the samples after it, so that two in a row merge and none trails. */
  private final double[] pendingGap;

  private double rateHz;
  private long samples;
  private Timeline timeline = new Timeline(1, 0, List.of());
  private Processor processor = chunk -> {};

  Stage(
      Slot slot,
      StepState state,
      Map<String, double[]> notes,
      Consumer<Result> results,
      Consumer<Message> next) {
    this.slot = slot;
    this.state = state;
    this.notes = notes;
    this.results = results;
    this.next = next;
    counts = state.longs("stage.counts", 4);
    lostSeconds = state.doubles("stage.lost", 1);
    pendingGap = state.doubles("stage.gap", 2);
  }

  @Override
  public void accept(Message message) {
    counts[NANOS] -= System.nanoTime();
    try {
      handle(message);
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError | LinkageError e) {
      processor = chunk -> {};
      throw StepFault.of(slot.name(), e);
    } finally {
      counts[NANOS] += System.nanoTime();
    }
    if (message instanceof Message.End) {
      // Frees a whole recording before the next step starts on its own copy.
      processor = chunk -> {};
      reportFinished();
      next.accept(message);
    }
  }

  private void handle(Message message) {
    if (message instanceof Chunk chunk) {
      if (chunk.start() != counts[TAKEN]) {
        throw new IllegalStateException(
            "expected sample " + counts[TAKEN] + ", got " + chunk.start());
      }
      counts[TAKEN] = chunk.end();
      processor.accept(chunk);
    } else if (message instanceof Message.Start start) {
      start(start.header());
    } else if (message instanceof Message.Break pause) {
      processor.endStretch();
      counts[STRETCH_START] = counts[TAKEN];
      lostSeconds[0] += pause.gap().seconds();
      if (!(processor instanceof WholeRecording)) {
        emitGap(pause.gap().seconds());
      }
    } else {
      if (counts[TAKEN] != samples && samples != Header.LIVE) {
        throw new IllegalStateException("got " + counts[TAKEN] + " of " + samples + " samples");
      }
      processor.endStretch();
      processor.finish();
    }
  }

  private void start(Header input) {
    rateHz = input.rateHz();
    samples = input.samples();
    timeline = input.timeline();
    Plan plan = slot.plan(input);
    if (plan instanceof Plan.Streaming streaming) {
      processor = streaming.start().apply(this);
      pass(new Message.Start(plan.output()));
    } else {
      processor = new WholeRecording(input, (Plan.Whole) plan, this, this::pass);
    }
  }

  private void reportFinished() {
    if (slot.options() != null) {
      String seconds = String.format(Locale.ROOT, "%.3f", counts[NANOS] / 1e9);
      audit(
          AuditEvent.Level.INFO,
          AuditEvent.STEP_FINISHED,
          "ran in " + seconds + " s with " + slot.options(),
          Map.of("seconds", seconds, "options", slot.options()));
    }
  }

  /** Later steps' time is not this step's. */
  private void pass(Message message) {
    counts[NANOS] += System.nanoTime();
    try {
      next.accept(message);
    } finally {
      counts[NANOS] -= System.nanoTime();
    }
  }

  @Override
  public StepState state() {
    return state;
  }

  @Override
  public void emit(float[][] rows) {
    Chunk chunk = new Chunk(counts[EMITTED], rows);
    if (chunk.length() == 0) {
      return;
    }
    if (pendingGap[0] != 0) {
      Gap gap = new Gap(chunk.start(), Math.max(0, pendingGap[1]));
      Arrays.fill(pendingGap, 0);
      pass(new Message.Break(gap));
    }
    counts[EMITTED] = chunk.end();
    pass(chunk);
  }

  @Override
  public void emitGap(double seconds) {
    pendingGap[0] = 1;
    pendingGap[1] += seconds;
  }

  @Override
  public Span stretch() {
    return new Span(counts[STRETCH_START], timeline.stretchAt(counts[STRETCH_START]).end());
  }

  @Override
  public double secondsAt(long sample) {
    return sample / rateHz + lostSeconds[0];
  }

  @Override
  public void publish(Result result) {
    results.accept(
        result instanceof Result.Metrics metrics && slot.occurrence() > 1
            ? marked(metrics)
            : result);
  }

  /** Tells a second step's rows from the first one's: {@code alpha#2}. */
  private Result marked(Result.Metrics metrics) {
    return new Result.Metrics(
        metrics.values().stream()
            .map(
                m ->
                    new Result.Metric(
                        m.name() + "#" + slot.occurrence(),
                        m.epoch(),
                        m.seconds(),
                        m.channel(),
                        m.value(),
                        m.unit()))
            .toList());
  }

  @Override
  public void audit(
      AuditEvent.Level level, String action, String message, Map<String, String> details) {
    publish(
        new AuditEvent(Instant.now(), slot.number(), slot.name(), level, action, message, details));
  }

  @Override
  public String fileStem() {
    return slot.occurrence() == 1 ? slot.name() : slot.name() + "-" + slot.occurrence();
  }

  @Override
  public void note(String name, double[] values) {
    notes.put(slot.number() + "." + name, values);
  }

  @Override
  public Optional<double[]> noted(String name) {
    return Optional.ofNullable(notes.get(slot.number() + "." + name));
  }

  @Override
  public Optional<double[]> notedEarlier(String name) {
    return IntStream.iterate(slot.number() - 1, number -> number > 0, number -> number - 1)
        .mapToObj(number -> notes.get(number + "." + name))
        .filter(Objects::nonNull)
        .findFirst();
  }
}
