package org.eegflow.pipeline.step;

/** A length of time, with the spelling that names its folder: {@code 2min}, {@code 10s}. */
public record Length(String text, double seconds) {

  public long samples(double rateHz) {
    return Math.round(seconds * rateHz);
  }

  @Override
  public String toString() {
    return text;
  }
}
