package org.eegflow.pipeline.run;

import java.util.function.Consumer;
import org.eegflow.dsp.signal.Gap;
import org.eegflow.dsp.signal.Header;
import org.eegflow.pipeline.message.Chunk;
import org.eegflow.pipeline.message.Message;
import org.eegflow.pipeline.message.Outcome;
import org.eegflow.pipeline.step.Plan;
import org.eegflow.pipeline.step.Processor;
import org.eegflow.pipeline.step.ReviewRequest;
import org.eegflow.pipeline.step.Signal;
import org.eegflow.pipeline.step.StepContext;

/** Gathers a recording for a step that needs all of it, and sends the result on as a stream. */
final class WholeRecording implements Processor {
  private static final float[][] NOTHING = {};

  private final Header input;
  private final Plan.Whole plan;
  private final StepContext context;
  private final Consumer<Message> next;
  private float[][] rows = NOTHING;

  WholeRecording(Header input, Plan.Whole plan, StepContext context, Consumer<Message> next) {
    this.input = input;
    this.plan = plan;
    this.context = context;
    this.next = next;
  }

  @Override
  public void accept(Chunk chunk) {
    if (chunk.length() == input.samples()) {
      // The steps before this one have finished by the time it changes the arrays.
      rows = chunk.rows().clone();
      return;
    }
    if (rows.length == 0) {
      rows = new float[chunk.rows().length][Math.toIntExact(input.samples())];
    }
    for (int row = 0; row < rows.length; row++) {
      System.arraycopy(chunk.rows()[row], 0, rows[row], (int) chunk.start(), chunk.length());
    }
  }

  @Override
  public void finish() {
    Signal result;
    try {
      result = plan.work().apply(new Signal(input, rows), context);
    } catch (ReviewRequest request) {
      Signal held = request.held();
      send(
          held,
          Chunk.fullLength(held.rows().length),
          message -> context.publish(ReviewRequest.HELD, message));
      context.publish(ReviewRequest.HELD, Message.End.after(held.header().samples()));
      throw new StepFault(
          new Outcome(Outcome.State.AWAITING_REVIEW, String.valueOf(request.getMessage())));
    }
    rows = NOTHING;
    send(result, Integer.MAX_VALUE, next);
  }

  private static void send(Signal signal, int mostSamples, Consumer<Message> to) {
    to.accept(new Message.Start(signal.header()));
    Chunk all = new Chunk(0, signal.rows());
    int from = 0;
    for (Gap gap : signal.header().gaps()) {
      send(all, from, (int) gap.sample(), mostSamples, to);
      to.accept(new Message.Break(gap));
      from = (int) gap.sample();
    }
    send(all, from, all.length(), mostSamples, to);
  }

  private static void send(Chunk all, int start, int end, int mostSamples, Consumer<Message> to) {
    for (long from = start; from < end; from += mostSamples) {
      to.accept(all.slice((int) from, (int) Math.min(end, from + mostSamples)));
    }
  }
}
