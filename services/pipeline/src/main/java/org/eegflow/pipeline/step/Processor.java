package org.eegflow.pipeline.step;

import org.eegflow.pipeline.message.Chunk;

/**
 * A streaming step at work on one signal. Its output must not depend on how the signal is cut into
 * chunks, and all that it remembers between calls must be in {@link StepContext#state}, because it
 * may be rebuilt from that state after any call.
 */
@FunctionalInterface
public interface Processor {

  /** Takes the next samples. Their arrays are shared: keep them if need be, never change them. */
  void accept(Chunk chunk);

  /** A gap or the end follows. Emit every sample held back, and start afresh. */
  default void endStretch() {}

  /** The signal is over, and {@link #endStretch} has been called. */
  default void finish() {}
}
