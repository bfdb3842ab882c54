package org.eegflow.formats;

import java.util.List;
import org.eegflow.dsp.signal.Header;

/**
 * What a file says about one recording: only allow-listed fields, never a patient's.
 *
 * @param name the recording's own name in a file of several, otherwise empty
 * @param header the recording at its main rate, the highest among its EEG channels (or among all,
 *     if it has none). It lists every channel; length and gaps count samples at that rate
 * @param channels the same channels in the same order, each with its own rate and length
 * @param mayHaveMissing false when the format cannot store NaN
 */
public record RecordingInfo(
    String name, Header header, List<StoredChannel> channels, boolean mayHaveMissing) {

  public RecordingInfo {
    channels = List.copyOf(channels);
  }
}
