package org.eegflow.formats.matlab;

import java.util.Collection;
import org.eegflow.dsp.Numbers;
import org.eegflow.formats.ReadOptions;

/** Chooses between the rate that a file states and the caller's. */
final class Rates {
  private Rates() {}

  static double choose(double statedHz, ReadOptions options, Collection<String> warnings) {
    if (Double.isNaN(statedHz)) {
      return options.rateHz();
    }
    if (Math.abs(options.rateHz() / statedHz - 1) > 1e-6) {
      warnings.add(
          "the file states a rate of "
              + Numbers.plain(statedHz)
              + " Hz, which was used in place of --fs "
              + Numbers.plain(options.rateHz()));
    }
    return statedHz;
  }
}
