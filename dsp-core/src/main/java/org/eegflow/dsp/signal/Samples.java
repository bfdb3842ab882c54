package org.eegflow.dsp.signal;

/** Read access to part of a signal, however it is stored. */
@FunctionalInterface
public interface Samples {

  /** Copies {@code count} samples of a row, from sample {@code from}, to the start of an array. */
  void copy(int row, long from, float[] into, int count);

  /** A signal held as channels x samples. */
  static Samples of(float[][] rows) {
    return (row, from, into, count) ->
        System.arraycopy(rows[row], Math.toIntExact(from), into, 0, count);
  }
}
