package org.eegflow.pipeline.run;

import java.util.function.Consumer;
import org.eegflow.dsp.signal.Gap;
import org.eegflow.dsp.signal.Header;
import org.eegflow.pipeline.message.Chunk;
import org.eegflow.pipeline.message.Message;
import org.eegflow.pipeline.step.Plan;
import org.eegflow.pipeline.step.Processor;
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
    Signal result = plan.work().apply(new Signal(input, rows), context);
    rows = NOTHING;
    Header output = result.header();
    next.accept(new Message.Start(output));
    Chunk all = new Chunk(0, result.rows());
    int from = 0;
    for (Gap gap : output.gaps()) {
      next.accept(all.slice(from, (int) gap.sample()));
      next.accept(new Message.Break(gap));
      from = (int) gap.sample();
    }
    next.accept(all.slice(from, all.length()));
  }
}
