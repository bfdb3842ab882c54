package org.eegflow.pipeline.message;

import java.util.Map;
import org.eegflow.dsp.signal.Gap;
import org.eegflow.dsp.signal.Header;

/**
 * A signal on its way: a {@link Start}, then {@link Chunk}s with a {@link Break} at each gap, then
 * an {@link End}. A job that stops early skips to its end.
 */
public sealed interface Message permits Message.Start, Chunk, Message.Break, Message.End {

  /** Opens a signal. */
  record Start(Header header) implements Message {}

  /** Separates two continuous stretches. */
  record Break(Gap gap) implements Message {}

  /**
   * Closes a signal.
   *
   * @param results how many results the job has published so far, so export knows when it has all
   * @param notes what earlier steps left for later ones
   */
  record End(Outcome outcome, long results, Map<String, double[]> notes) implements Message {

    public static final End DONE = of(Outcome.DONE);

    /** Closes a published signal, and says how long it was. */
    public static End after(long samples) {
      return new End(Outcome.DONE, 0, Map.of("samples", new double[] {(double) samples}));
    }

    /** What {@link #after} was given. */
    public long samples() {
      return (long) notes.getOrDefault("samples", new double[1])[0];
    }

    public static End of(Outcome outcome) {
      return new End(outcome, 0, Map.of());
    }
  }
}
