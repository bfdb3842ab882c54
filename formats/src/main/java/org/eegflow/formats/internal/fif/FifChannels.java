package org.eegflow.formats.internal.fif;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eegflow.dsp.signal.ChannelType;
import org.eegflow.dsp.signal.Position;
import org.eegflow.formats.internal.HeadFrame;
import org.eegflow.formats.internal.Limits;
import org.eegflow.formats.internal.Units;
import org.eegflow.formats.internal.binary.Fields;
import org.eegflow.formats.internal.channels.Clues;

/**
 * The channels of a FIF file.
 *
 * @param gains from stored values to microvolts, or to the unit if that is no voltage
 */
record FifChannels(List<Clues> clues, List<Double> gains) {
  private static final String SOURCE = "the channel's kind";

  /** Depth electrodes, stimulators' leads and grids, which nobody gets by default. */
  private static final Set<Integer> INTRACRANIAL = Set.of(802, 803, 902);

  private static final Map<Integer, String> UNITS =
      Map.of(Fif.VOLTS, "V", 110, "S", 112, "T", 114, "degC", 201, "T/m");

  static FifChannels of(FifTags tags) throws IOException {
    List<FifTags.Tag> listed = tags.all(Fif.INFO, Fif.CHANNEL);
    int count = Limits.channels(tags.file.path(), listed.size());
    if (count == 0
        || count != tags.number(Fif.INFO, Fif.CHANNEL_COUNT)
        || listed.stream().anyMatch(tag -> tag.size() != Fif.CHANNEL_BYTES)) {
      throw tags.file.damaged("it is truncated, or its list of channels is not whole");
    }
    double rateHz = Limits.rate(tags.file.path(), tags.number(Fif.INFO, Fif.RATE));
    List<FifTags.Tag> longNames = tags.all(Fif.CHANNEL_INFO, Fif.LONG_NAME);
    List<Clues> clues = new ArrayList<>();
    List<Double> gains = new ArrayList<>();
    Map<String, double[]> places = new LinkedHashMap<>();
    for (int i = 0; i < count; i++) {
      ByteBuffer channel = tags.bytes(listed.get(i));
      String label =
          longNames.size() == count
              ? tags.text(longNames.get(i))
              : Fields.text(channel, 80, Fif.NAME_BYTES);
      Clues.Stated stated = stated(channel.getInt(8));
      // Trigger channels hold codes, though they say volts.
      String unit =
          stated.type() == ChannelType.TRIGGER ? "" : UNITS.getOrDefault(channel.getInt(72), "");
      double gain = (double) channel.getFloat(12) * channel.getFloat(16) * Units.scale(unit);
      if (!(Math.abs(gain) < 1e20)) {
        throw tags.file.damaged("channel " + (i + 1) + " has no usable calibration");
      }
      clues.add(Clues.of(label, unit, rateHz).withStated(stated));
      gains.add(gain);
      if (stated.byDefault()) {
        places.put(
            label, new double[] {channel.getFloat(24), channel.getFloat(28), channel.getFloat(32)});
      }
    }
    Map<String, Position> positions = HeadFrame.directions(places);
    clues.replaceAll(one -> one.withPosition(positions.get(one.label())));
    return new FifChannels(clues, gains);
  }

  private static Clues.Stated stated(int kind) {
    if (INTRACRANIAL.contains(kind)) {
      return new Clues.Stated(ChannelType.EEG, SOURCE, false);
    }
    ChannelType type =
        Fif.KINDS.entrySet().stream()
            .filter(entry -> entry.getValue() == kind)
            .map(Map.Entry::getKey)
            .findAny()
            .orElse(ChannelType.OTHER);
    return new Clues.Stated(type, SOURCE, type == ChannelType.EEG);
  }
}
