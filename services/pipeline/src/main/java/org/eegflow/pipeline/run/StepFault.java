package org.eegflow.pipeline.run;

import org.eegflow.pipeline.Faults;
import org.eegflow.pipeline.message.Outcome;
import org.eegflow.pipeline.step.SkipException;

/** A step's reason to end its job, on the way back through the steps before it. */
final class StepFault extends RuntimeException {
  final Outcome outcome;

  StepFault(Outcome outcome) {
    this.outcome = outcome;
  }

  private StepFault(String step, Throwable cause) {
    super(cause);
    String reason = step + ": " + Faults.describe(cause);
    outcome = cause instanceof SkipException ? Outcome.skipped(reason) : Outcome.failed(reason);
  }

  /** What to throw for something that came out of a step, which may be a later step's fault. */
  static RuntimeException of(String step, Throwable thrown) {
    return thrown instanceof StepFault || thrown instanceof HostFault
        ? (RuntimeException) thrown
        : new StepFault(step, thrown);
  }
}
