package org.eegflow.pipeline.step;

/** The recording is sound but unfit for the recipe, so it ends as skipped and not as failed. */
public final class SkipException extends RuntimeException {

  public SkipException(String reason) {
    super(reason);
  }
}
