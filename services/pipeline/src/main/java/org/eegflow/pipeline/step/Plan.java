package org.eegflow.pipeline.step;

import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import org.eegflow.dsp.signal.Header;
import org.jspecify.annotations.Nullable;

/** What a step will do to one signal. */
public sealed interface Plan {

  /** The header after the step, as far as it is known beforehand. */
  Header output();

  /** Work on the samples as they pass, in bounded memory. */
  static Streaming streaming(Header output, Function<StepContext, Processor> start) {
    return new Streaming(output, start, null);
  }

  /** Work that reads the samples as they pass and leaves them as they are. */
  static Streaming observing(Header output, Function<StepContext, Processor> start) {
    return streaming(output, context -> new Observer(start.apply(context), context));
  }

  /** No work on the samples: the step changes only the header, or has only something to say. */
  static Streaming headerOnly(Header output, Consumer<StepContext> report) {
    return streaming(
        output,
        context -> {
          report.accept(context);
          return chunk -> context.emit(chunk.rows());
        });
  }

  /** The step does not apply to this signal. The reason becomes a warning. */
  static Streaming leftOut(Header input, String reason) {
    return headerOnly(input, context -> context.leftOut(reason));
  }

  /**
   * Work on the whole recording at once. It may change the rows in place.
   *
   * @param workingBytes the heap it needs beside the signal itself
   */
  static Whole whole(
      Header output, long workingBytes, BiFunction<Signal, StepContext, Signal> work) {
    return new Whole(output, workingBytes, work);
  }

  /**
   * See {@link #streaming}.
   *
   * @param start runs again after a restart, with the state restored and its reports muted
   * @param probe see {@link #withProbe}
   */
  record Streaming(
      Header output,
      Function<StepContext, Processor> start,
      @Nullable Function<Header, Streaming> probe)
      implements Plan {

    /**
     * Adds an observer of the unprocessed signal, which runs at ingestion and can leave this step a
     * {@link StepContext#note}.
     */
    public Streaming withProbe(Function<Header, Streaming> newProbe) {
      return new Streaming(output, start, newProbe);
    }
  }

  /** See {@link #whole}. */
  record Whole(Header output, long workingBytes, BiFunction<Signal, StepContext, Signal> work)
      implements Plan {}
}
