package org.eegflow.dsp.signal;

import java.util.Locale;

/** What a channel records. */
public enum ChannelType {
  EEG,
  EOG,
  ECG,
  EMG,
  TRIGGER,
  OTHER;

  /** The name in recipes and results: {@code eeg}, {@code trigger}. */
  public String id() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Whether the channel is a voltage from the body, which filters apply to. */
  public boolean isBiopotential() {
    return this != TRIGGER && this != OTHER;
  }
}
