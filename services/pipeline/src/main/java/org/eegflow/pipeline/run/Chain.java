package org.eegflow.pipeline.run;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.eegflow.dsp.signal.Header;
import org.eegflow.pipeline.Faults;
import org.eegflow.pipeline.job.Job;
import org.eegflow.pipeline.message.Message;
import org.eegflow.pipeline.message.Outcome;
import org.eegflow.pipeline.message.Result;
import org.eegflow.pipeline.recipe.Visit;
import org.eegflow.pipeline.state.JobState;
import org.eegflow.pipeline.state.StateStore;
import org.eegflow.pipeline.state.StepState;

/**
 * Runs the steps of one visit for one job. Every host uses it, which is why they all give the same
 * bytes. One thread at a time may call it.
 *
 * <p>A step's fault never leaves the chain: it drops the rest of the signal and says why in the end
 * that it passes on. What the two outputs throw does leave it, since that is the host's trouble.
 */
public final class Chain implements AutoCloseable {
  private final Job job;
  private final Visit visit;
  private final JobState state;
  private final Consumer<Result> results;
  private final Consumer<Message> next;
  private final long[] published;
  private final AtomicReference<String> stopState;
  private final AtomicReference<String> stopReason;
  private final Map<String, double[]> notes = new TreeMap<>();
  private final List<Stage> stages = new ArrayList<>();
  private final HeapBudget.Claim heap = new HeapBudget.Claim();
  private boolean muted;

  /** What a host's output throws for a result that it can never take. It fails the job. */
  public static final class Refused extends IllegalArgumentException {
    public Refused(String reason) {
      super(reason);
    }
  }

  /** A chain whose state a host saves. */
  public Chain(
      Job job, Visit visit, JobState state, Consumer<Result> results, Consumer<Message> next) {
    this.job = job;
    this.visit = visit;
    this.state = state;
    this.results = results;
    this.next = next;
    StepState own = state.of("chain");
    published = own.longs("published", 1);
    stopState = own.text("state");
    stopReason = own.text("reason");
  }

  /** A chain that lives only in memory. */
  public static Chain unsaved(
      Job job, Visit visit, Consumer<Result> results, Consumer<Message> next) {
    return new Chain(job, visit, new JobState(StateStore.NONE), results, next);
  }

  /** Picks up from saved state: rebuilds the steps for the signal's header, and emits nothing. */
  public void resume(Message.Start start) {
    muted = true;
    try {
      accept(start);
    } finally {
      muted = false;
    }
  }

  public void accept(Message message) {
    if (message instanceof Message.End end) {
      finish(end);
    } else if (!isStopped()) {
      guarded(
          () -> {
            if (message instanceof Message.Start start) {
              build(start.header());
            }
            first().accept(message);
          });
    }
  }

  /** Publishes a result of the host's own, counted with the others. */
  public void publish(Result result) {
    if (!muted) {
      results.accept(result);
      published[0] += Result.Attachment.isLiveTrace(result) ? 0 : 1;
    }
  }

  /** Whether the job has been given up, so that only its end is of interest. */
  public boolean isStopped() {
    return !requireNonNull(stopState.get()).isEmpty();
  }

  /** Why the job was given up, or else done. */
  public Outcome outcome() {
    return isStopped()
        ? new Outcome(
            Outcome.State.of(requireNonNull(stopState.get())), requireNonNull(stopReason.get()))
        : Outcome.DONE;
  }

  /** Gives the job up, unless that has happened already. */
  public void stop(Outcome outcome) {
    if (!isStopped()) {
      stopState.set(outcome.state().id());
      stopReason.set(outcome.reason());
      close();
    }
  }

  /** Lets go of the steps' memory. */
  @Override
  public void close() {
    stages.clear();
    heap.release();
  }

  private void finish(Message.End end) {
    notes.putAll(end.notes());
    if (!end.outcome().isDone()) {
      stop(end.outcome());
    }
    if (!isStopped()) {
      guarded(() -> first().accept(end));
    }
    close();
    next.accept(new Message.End(outcome(), end.results() + published[0], notes));
  }

  private void build(Header input) {
    List<Slot> slots = Layout.of(job.recipe(), visit, input);
    heap.take(Layout.heapBytes(slots, input));
    Consumer<Message> downstream = this::leave;
    for (int i = slots.size() - 1; i >= 0; i--) {
      Slot slot = slots.get(i);
      Stage stage = new Stage(slot, state.of(slot.key()), notes, this::publishFromStep, downstream);
      stages.add(0, stage);
      downstream = stage;
    }
  }

  private Consumer<Message> first() {
    return stages.isEmpty() ? this::leave : stages.get(0);
  }

  private void publishFromStep(Result result) {
    HostFault.shield(() -> publish(result));
    if (isStopped()) {
      throw new StepFault(outcome()); // the host has cancelled the job meanwhile
    }
  }

  private void leave(Message message) {
    if (!muted && !(message instanceof Message.End)) {
      HostFault.shield(() -> next.accept(message));
    }
  }

  private void guarded(Runnable work) {
    try {
      work.run();
    } catch (HostFault fault) {
      throw fault.original;
    } catch (StepFault fault) {
      stop(fault.outcome);
    } catch (IllegalArgumentException e) {
      stop(Outcome.failed(Faults.describe(e)));
    }
  }
}
