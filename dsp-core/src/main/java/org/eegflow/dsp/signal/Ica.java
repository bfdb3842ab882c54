package org.eegflow.dsp.signal;

import static org.eegflow.dsp.internal.Checks.require;

import java.util.List;

/**
 * An ICA decomposition as EEGLAB keeps it: activations = weights x sphere x the listed channels.
 * The arrays are shared, so do not change them.
 *
 * @param channels rows of the signal, counted from 0
 */
public record Ica(double[][] weights, double[][] sphere, List<Integer> channels) {

  public Ica {
    channels = List.copyOf(channels);
    require(
        weights.length > 0 && sphere.length > 0 && weights[0].length == sphere.length,
        "ICA weights need one column for each row of the sphere");
    require(
        sphere[0].length == channels.size(),
        "the ICA sphere has %s columns for %s channels",
        sphere[0].length,
        channels.size());
  }
}
