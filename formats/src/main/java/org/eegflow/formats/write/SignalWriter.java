package org.eegflow.formats.write;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;

/** Takes a signal piece by piece. Closing without {@link #finish} abandons it. */
public interface SignalWriter extends Closeable {
  /** Appends the first {@code count} samples of each row; there is one row for each channel. */
  void write(float[][] rows, int count) throws IOException;

  /**
   * Completes the files, once all the samples that the header announced have been written.
   *
   * @return warnings about what the format could not hold
   */
  List<String> finish() throws IOException;
}
