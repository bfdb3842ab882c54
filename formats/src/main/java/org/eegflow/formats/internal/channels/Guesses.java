package org.eegflow.formats.internal.channels;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.eegflow.dsp.signal.ChannelType;
import org.eegflow.formats.StoredChannel;

/** Warns of the types that nothing in a file settles. */
public final class Guesses {
  private static final int SHOWN = 12;

  private Guesses() {}

  /** A line for each kind of guess among some channels, with the way to overrule it. */
  public static List<String> warnings(List<StoredChannel> channels) {
    Map<Finding, List<String>> labels = new LinkedHashMap<>();
    for (StoredChannel stored : channels) {
      if (stored.guessed()) {
        labels
            .computeIfAbsent(
                Finding.guess(stored.channel().type(), stored.reason()), key -> new ArrayList<>())
            .add(stored.channel().label());
      }
    }
    List<String> lines = new ArrayList<>();
    labels.forEach(
        (finding, all) ->
            lines.add(
                all.stream().limit(SHOWN).collect(joining(", "))
                    + (all.size() > SHOWN ? " and " + (all.size() - SHOWN) + " more" : "")
                    + (finding.type() == ChannelType.EEG ? ": taken as EEG" : ": not taken as EEG")
                    + " on a guess ("
                    + finding.reason()
                    + "); to overrule or confirm it, give a recipe --set select.as-eeg=LIST or select.as-other=LIST"));
    return lines;
  }
}
