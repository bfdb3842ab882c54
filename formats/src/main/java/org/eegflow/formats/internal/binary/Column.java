package org.eegflow.formats.internal.binary;

/**
 * Where one channel lies in each record, and how to scale it: stored x gain + bias.
 *
 * @param offset bytes from the start of the record
 * @param perRecord how many of its samples lie there, end to end
 */
public record Column(long offset, long perRecord, SampleType type, double gain, double bias) {

  /** Whether the scaling is a number, and keeps every stored integer within float32. */
  public boolean isUsable() {
    double largest = type.isFloat() ? 1 : Math.scalb(1.0, 8 * type.bytes);
    return Math.abs(gain) * largest + Math.abs(bias) < Float.MAX_VALUE;
  }
}
