package org.eegflow.dsp.signal;

import org.jspecify.annotations.Nullable;

/**
 * One row of a signal.
 *
 * @param label the tidy label, unique within the recording: {@code Fp1}
 * @param originalLabel the label as the file has it: {@code EEG Fp1-Ref}
 * @param unit {@code uV} for any voltage, otherwise as the file has it
 */
public record Channel(
    String label,
    String originalLabel,
    ChannelType type,
    String unit,
    @Nullable Position position) {

  public static final String MICROVOLTS = "uV";

  /** An EEG channel in microvolts, with no position. */
  public static Channel eeg(String label) {
    return new Channel(label, label, ChannelType.EEG, MICROVOLTS, null);
  }

  public Channel withPosition(@Nullable Position newPosition) {
    return new Channel(label, originalLabel, type, unit, newPosition);
  }

  public Channel withType(ChannelType newType) {
    return new Channel(label, originalLabel, newType, unit, position);
  }
}
