package org.eegflow.formats.internal.channels;

import java.util.List;
import java.util.Locale;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.ReferenceState;
import org.eegflow.dsp.signal.StandardPositions;

/** Reads the reference that EEGLAB's {@code ref} or BIDS's {@code EEGReference} gives in words. */
public final class StatedReference {
  private StatedReference() {}

  /** Sets a header's reference, and the rank that it costs. Other words leave it common. */
  public static Header.Builder apply(String text, Header.Builder header) {
    String words = text.strip().toLowerCase(Locale.ROOT);
    List<String> labels = List.of(text.strip().split("(?:[\\s,+]|\\band\\b)+", -1));
    ReferenceState state = ReferenceState.COMMON;
    if (words.matches("(?:common )?ave(?:rage|ref)?(?: ref(?:erence)?)?|car")) {
      state = ReferenceState.AVERAGE;
    } else if (words.equals("bipolar")) {
      state = new ReferenceState(ReferenceState.Kind.BIPOLAR, List.of());
    } else if (labels.stream().allMatch(label -> StandardPositions.of(label).isPresent())) {
      state = new ReferenceState(ReferenceState.Kind.CHANNELS, labels);
    }
    return header.reference(state).rankLoss(state.equals(ReferenceState.AVERAGE) ? 1 : 0);
  }
}
