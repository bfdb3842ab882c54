package org.eegflow.pipeline.step;

import java.util.List;
import java.util.Optional;
import org.eegflow.dsp.signal.Header;

/**
 * One kind of processing that a recipe can name. An implementation has no state, has a public
 * constructor without arguments and is listed in {@code META-INF/services}. It knows nothing of
 * Kafka.
 */
public interface Step {

  StepSpec spec();

  /**
   * Checks options against each other, before any recording is opened.
   *
   * @throws IllegalArgumentException with a message for the user
   */
  default void check(Options options) {}

  /** False if a recipe may hold it only once, as a second one's results would mix with its own. */
  default boolean isRepeatable() {
    return true;
  }

  /**
   * False if it never looks at a sample's value. It then runs in whichever service has the
   * recording, which spares the signal a trip through Kafka.
   */
  default boolean readsSamples() {
    return true;
  }

  /** The channel whose steps ingestion must add to the events for this step, if any. */
  default Optional<String> trigger(Options options) {
    return Optional.empty();
  }

  /** Whether it filters at fixed frequencies that a user takes for those of the mains. */
  default boolean aimsAtMains(Options options) {
    return false;
  }

  /** The files that ingestion must read for this step. Their content arrives in the header. */
  default List<Sidecar> sidecars(Options options) {
    return List.of();
  }

  /**
   * If the step will ask for a review ({@link ReviewRequest}), the option that takes the decision.
   */
  default Optional<String> reviewedOption(Options options) {
    return Optional.empty();
  }

  /**
   * Works out what the step does to a signal of this shape. It is called at ingestion, to check the
   * whole recipe before a sample moves, and again where the step runs, so it must be quick and have
   * no effects.
   *
   * @throws IllegalArgumentException when the recording must fail, with the reason
   * @throws SkipException when it must be skipped
   */
  Plan plan(Options options, Header input);
}
