package org.eegflow.pipeline.step;

import java.util.Map;
import java.util.Optional;
import org.eegflow.dsp.signal.Span;
import org.eegflow.pipeline.message.AuditEvent;
import org.eegflow.pipeline.message.Message;
import org.eegflow.pipeline.message.Result;
import org.eegflow.pipeline.state.StepState;

/** A running step's way to the outside. Call it only from the thread that called the step. */
public interface StepContext {

  /** Where a streaming step keeps what it remembers. */
  StepState state();

  /** Passes on the next output samples of a streaming step, which must not change afterwards. */
  void emit(float[][] rows);

  /** Opens a gap of a streaming step's own, in a live feed. */
  void emitGap(double seconds);

  /** The continuous stretch of input now passing. In a live feed it ends at {@link Header#LIVE}. */
  Span stretch();

  /** Seconds since the recording's start, for an input sample of the current stretch. */
  double secondsAt(long sample);

  void publish(Result result);

  /**
   * What to name the step's files or folder, so that no other step's are replaced: {@code psd}, and
   * {@code psd-2} for the recipe's second step of that name.
   */
  String fileStem();

  /**
   * Records what the step really did or found.
   *
   * @param action a stable word for programs: {@code filter-designed}
   * @param message a line for people
   * @param details the same facts for programs
   */
  void audit(AuditEvent.Level level, String action, String message, Map<String, String> details);

  /** Leaves a few numbers under this step's number, which can be read once the signal is over. */
  void note(String name, double[] values);

  /** The note under this step's own number, as from its observer or its review. */
  Optional<double[]> noted(String name);

  /** The note of the nearest earlier step that left one of this name. */
  Optional<double[]> notedEarlier(String name);

  /** Publishes a signal beside the main one, such as the removed reference. */
  default void publish(String stream, Message message) {
    publish(new Result.SignalPart(stream, message));
  }

  default void info(String action, String message) {
    audit(AuditEvent.Level.INFO, action, message, Map.of());
  }

  /** Records something that the user should see during the run. */
  default void warn(String action, String message) {
    audit(AuditEvent.Level.WARNING, action, message, Map.of());
  }

  /** Records that the step, or a part of it, does not apply to this recording. */
  default void leftOut(String reason) {
    warn(AuditEvent.LEFT_OUT, reason);
  }
}
