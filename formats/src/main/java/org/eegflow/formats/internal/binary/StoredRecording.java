package org.eegflow.formats.internal.binary;

import static org.eegflow.dsp.internal.Checks.require;

import java.io.IOException;
import org.eegflow.formats.Recording;
import org.eegflow.formats.RecordingInfo;
import org.eegflow.formats.SampleReader;
import org.eegflow.formats.StoredChannel;

/** A recording whose passes start only after the choice of channels has been checked. */
public record StoredRecording(RecordingInfo info, Passes passes) implements Recording {

  /** Starts a pass over channels that each hold {@code samples}. */
  public interface Passes {
    SampleReader start(int[] channels, long samples) throws IOException;
  }

  @Override
  public SampleReader read(int... channels) throws IOException {
    if (channels.length == 0) {
      return (rows, count) -> 0;
    }
    StoredChannel first = info.channels().get(channels[0]);
    for (int index : channels) {
      StoredChannel other = info.channels().get(index);
      require(
          other.rateHz() == first.rateHz(),
          "channels read together must share one rate, but %s has %s Hz and %s has %s Hz",
          first.channel().label(),
          first.rateHz(),
          other.channel().label(),
          other.rateHz());
    }
    return passes.start(channels.clone(), first.samples());
  }
}
