package org.eegflow.runtime.host;

import org.eegflow.pipeline.message.Outcome;
import org.eegflow.pipeline.step.Service;

/** Hears what a service does, for its metrics. Any thread may call it. */
public interface Telemetry {
  Telemetry NONE = new Telemetry() {};

  default void consumed(Service service, int bytes) {}

  default void produced(Service service, int bytes) {}

  default void stepFinished(String step, double seconds) {}

  default void jobEnded(Outcome.State state) {}

  default void deadLetter(Service service) {}

  /** An application hit a fault, and starts again from what it had committed. */
  default void restarted(String application, String fault) {}
}
