package org.eegflow.dsp.reference;

/** One output channel: the difference of two input rows, or of the constants below. */
record Derivation(int plus, int minus) {
  static final int ZERO = -1;
  static final int MEAN = -2;
}
