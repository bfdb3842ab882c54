package org.eegflow.formats;

import java.io.Closeable;
import java.io.IOException;

/** One pass over some channels of a recording. Voltages are in microvolts; missing is NaN. */
public interface SampleReader extends Closeable {

  /**
   * Fills the start of each row with the next samples.
   *
   * @return {@code count}, or fewer only at the end of the recording
   */
  int read(float[][] rows, int count) throws IOException;

  @Override
  default void close() throws IOException {}
}
