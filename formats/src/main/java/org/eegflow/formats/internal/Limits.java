package org.eegflow.formats.internal;

import java.nio.file.Path;
import org.eegflow.dsp.internal.Numbers;
import org.eegflow.formats.FormatException;

/** The most that a file may ask for. Each lies well above real use; docs/formats.md lists them. */
public final class Limits {
  public static final int CHANNELS = 10_000;
  public static final double MIN_RATE_HZ = 1e-6;
  public static final double MAX_RATE_HZ = 1e7;
  public static final int EVENTS = 1_000_000;

  /** For a header or an event table that is read whole. */
  public static final int HEADER_BYTES = 64 << 20;

  private Limits() {}

  /** Call before allocating anything for each channel. */
  public static int channels(Path file, long count) throws FormatException {
    if (count < 0 || count > CHANNELS) {
      throw new FormatException(
          file,
          "claims "
              + count
              + " channels, and the limit is "
              + CHANNELS
              + "; if that is true, export fewer, otherwise the file is damaged");
    }
    return (int) count;
  }

  public static double rate(Path file, double rateHz) throws FormatException {
    if (!(rateHz >= MIN_RATE_HZ && rateHz <= MAX_RATE_HZ)) {
      throw new FormatException(
          file,
          "has a sampling rate of "
              + Numbers.plain(rateHz)
              + " Hz, outside the limits of 0.000001 Hz and 10 MHz; correct it or export again");
    }
    return rateHz;
  }

  public static void events(Path file, long count) throws FormatException {
    if (count > EVENTS) {
      throw new FormatException(
          file, "has more events than the limit of " + EVENTS + "; export it with fewer");
    }
  }
}
