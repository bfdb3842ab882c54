package org.eegflow.formats;

import org.eegflow.dsp.signal.Channel;

/**
 * A channel as its file stores it.
 *
 * @param rateHz NaN when neither the file nor the caller gave one
 * @param reason why it has its type, in words for people
 * @param guessed whether nothing in the file settles that type
 */
public record StoredChannel(
    Channel channel, double rateHz, long samples, String reason, boolean guessed) {

  /** A channel whose type needs no reason. */
  public StoredChannel(Channel channel, double rateHz, long samples) {
    this(channel, rateHz, samples, "", false);
  }
}
