package org.eegflow.formats;

import java.io.IOException;

/** One recording in an open file. */
public interface Recording {

  RecordingInfo info();

  /**
   * Starts a pass over the stored samples. Several passes may be open at once.
   *
   * @param channels indices into {@link RecordingInfo#channels}, which must share one rate
   */
  SampleReader read(int... channels) throws IOException;
}
