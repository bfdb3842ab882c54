package org.eegflow.pipeline.step;

/**
 * What a whole-recording step throws to have a person choose among its components. The job then
 * waits, and later comes back to this step with the held signal, the choice in the option that
 * {@link Step#reviewedOption} names, and the note {@link #RESUMED}.
 */
public final class ReviewRequest extends RuntimeException {
  /** The option that asks for a review. */
  public static final String OPTION = "review";

  /** The stream on which the signal is published as it stands. */
  public static final String HELD = "held";

  /** The attachment with all that the review page draws. */
  public static final String PROPOSAL = ".review/proposal.json";

  /** The waiting step's note: how many components there are, then those that it proposes. */
  public static final String CHOICES = "choices";

  /** The note of a step that was reviewed. */
  public static final String RESUMED = "resumed";

  /** The audit action that lists the components. */
  public static final String REQUESTED = "review-requested";

  private final Signal held;

  /** The reason says what is proposed. */
  public ReviewRequest(String reason, Signal held) {
    super(reason);
    this.held = held;
  }

  public Signal held() {
    return held;
  }
}
