package org.eegflow.formats.internal.channels;

import org.eegflow.dsp.signal.ChannelType;

/**
 * A channel's type, and what it rests on.
 *
 * @param guessed whether nothing in the file settles it
 */
public record Finding(ChannelType type, String reason, boolean guessed) {

  static Finding known(ChannelType type, String reason) {
    return new Finding(type, reason, false);
  }

  static Finding guess(ChannelType type, String reason) {
    return new Finding(type, reason, true);
  }
}
