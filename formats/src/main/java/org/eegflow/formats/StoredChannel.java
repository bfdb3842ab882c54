package org.eegflow.formats;

import org.eegflow.dsp.signal.Channel;

/**
 * A channel as its file stores it.
 *
 * @param rateHz NaN when neither the file nor the caller gave one
 */
public record StoredChannel(Channel channel, double rateHz, long samples) {}
