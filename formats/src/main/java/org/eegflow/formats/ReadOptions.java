package org.eegflow.formats;

/**
 * What the user says about a file that the file may not say itself.
 *
 * @param rateHz the sampling rate for a file that states none, or NaN
 */
public record ReadOptions(double rateHz) {
  public static final ReadOptions NONE = new ReadOptions(Double.NaN);
}
