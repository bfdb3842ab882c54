/**
 * What describes a recording apart from its samples. Start at {@link
 * org.eegflow.dsp.signal.Header}.
 */
package org.eegflow.dsp.signal;
