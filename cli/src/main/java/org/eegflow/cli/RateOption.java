package org.eegflow.cli;

import static org.eegflow.dsp.internal.Checks.require;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The {@code --fs} option. */
public final class RateOption {
  @Option(
      names = "--fs",
      paramLabel = "HZ",
      description = "The sampling rate of files that state none.")
  private @Nullable Double given;

  /** NaN when it was not given. */
  public double hz() {
    if (given == null) {
      return Double.NaN;
    }
    require(
        given > 0 && given <= 1e6, "--fs must be above 0 and at most 1000000 Hz, got %s", given);
    return given;
  }
}
