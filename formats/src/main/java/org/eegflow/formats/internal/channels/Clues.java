package org.eegflow.formats.internal.channels;

import java.util.Locale;
import org.eegflow.dsp.signal.ChannelType;
import org.eegflow.dsp.signal.Position;
import org.eegflow.formats.internal.Units;
import org.jspecify.annotations.Nullable;

/**
 * What a file says about one channel.
 *
 * @param rateHz NaN if unknown
 * @param sensor the header's text about the transducer, which is never passed on
 * @param range the span of values that it can store, in microvolts for a voltage; NaN if unknown
 */
public record Clues(
    String label,
    String unit,
    double rateHz,
    @Nullable Stated stated,
    String sensor,
    double range,
    @Nullable Position position) {

  /**
   * A type that a header or sidecar states.
   *
   * @param source who says so: {@code channels.tsv}
   * @param byDefault whether it is plain EEG, which converters write for every channel
   */
  public record Stated(ChannelType type, String source, boolean byDefault) {

    /** Reads the words of BIDS, EEGLAB, XDF and EGI; null for one that says nothing. */
    public static @Nullable Stated of(String word, String source) {
      String plain = word.strip().toLowerCase(Locale.ROOT);
      return switch (plain) {
        case "eeg" -> new Stated(ChannelType.EEG, source, true);
        case "seeg", "ecog", "ieeg", "dbs" -> new Stated(ChannelType.EEG, source, false);
        case "other", "ref", "eyegaze", "sysclock", "adc", "dac", "pd" ->
            new Stated(ChannelType.OTHER, source, false);
        default ->
            ChannelWords.plain(plain).map(w -> new Stated(w.type(), source, false)).orElse(null);
      };
    }
  }

  public static Clues of(String label, String unit, double rateHz) {
    return new Clues(label, unit, rateHz, null, "", Double.NaN, null);
  }

  public Clues withStated(@Nullable Stated value) {
    return new Clues(label, unit, rateHz, value, sensor, range, position);
  }

  public Clues withSensor(String value) {
    return new Clues(label, unit, rateHz, stated, value, range, position);
  }

  public Clues withRange(double value) {
    return new Clues(label, unit, rateHz, stated, sensor, Math.abs(value), position);
  }

  public Clues withPosition(@Nullable Position value) {
    return new Clues(label, unit, rateHz, stated, sensor, range, value);
  }

  boolean isVoltage() {
    return Units.microvolts(unit).isPresent();
  }
}
