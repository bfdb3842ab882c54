package org.eegflow.pipeline.run;

import org.eegflow.dsp.signal.Gap;
import org.eegflow.dsp.signal.Header;
import org.eegflow.pipeline.message.Chunk;
import org.eegflow.pipeline.message.Message;
import org.eegflow.pipeline.step.Plan;
import org.eegflow.pipeline.step.Processor;
import org.eegflow.pipeline.step.StepContext;

/** Publishes the signal that passes it. */
public final class Publisher implements Processor {
  private final StepContext context;
  private final String stream;
  private final boolean samples;
  private final double rateHz;

  /** When the samples so far ran out, to tell how long a gap is. */
  private final double[] endSeconds;

  private final long[] length;

  /** Opens a stream. A step may have one, for a signal beside the main one. */
  public Publisher(StepContext context, Header header, String stream, boolean samples) {
    this.context = context;
    this.stream = stream;
    this.samples = samples;
    rateHz = header.rateHz();
    endSeconds = context.state().doubles("end", 1);
    length = context.state().longs("length", 1);
    context.publish(stream, new Message.Start(header));
  }

  /** Without {@code samples}, only the header, the gaps and the end are published. */
  static Plan plan(Header header, String stream, boolean samples) {
    return Plan.observing(header, context -> new Publisher(context, header, stream, samples));
  }

  @Override
  public void accept(Chunk chunk) {
    if (chunk.start() > 0 && chunk.start() == context.stretch().start()) {
      double seconds = context.secondsAt(chunk.start()) - endSeconds[0];
      context.publish(stream, new Message.Break(new Gap(chunk.start(), seconds)));
    }
    endSeconds[0] = context.secondsAt(chunk.start()) + chunk.length() / rateHz;
    length[0] = chunk.end();
    int most = Chunk.fullLength(chunk.rows().length);
    for (int from = 0; samples && from < chunk.length(); from += most) {
      context.publish(stream, chunk.slice(from, Math.min(chunk.length(), from + most)));
    }
  }

  @Override
  public void finish() {
    context.publish(stream, Message.End.after(length[0]));
  }
}
