package org.eegflow.dsp.signal;

import java.util.List;

/**
 * What the EEG channels are measured against.
 *
 * @param channels the labels behind {@link Kind#CHANNELS}, otherwise empty
 */
public record ReferenceState(Kind kind, List<String> channels) {

  /** The recording's own reference electrode. */
  public static final ReferenceState COMMON = new ReferenceState(Kind.COMMON, List.of());

  public static final ReferenceState AVERAGE = new ReferenceState(Kind.AVERAGE, List.of());

  public ReferenceState {
    channels = List.copyOf(channels);
  }

  /** EEGLAB's {@code refstate}, and bipolar montages. */
  public enum Kind {
    COMMON,
    AVERAGE,
    CHANNELS,
    BIPOLAR
  }
}
