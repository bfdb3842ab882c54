package org.eegflow.formats.internal.binary;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.ChannelType;
import org.eegflow.formats.Recording;
import org.eegflow.formats.RecordingFile;
import org.eegflow.formats.internal.OpenFile;
import org.jspecify.annotations.Nullable;

/** What was odd about a file, each thing said once however many channels or records show it. */
final class Warnings {
  private static final int SHOWN = 5;

  private final Map<String, List<String>> labels = new LinkedHashMap<>();

  private @Nullable String unfinished;

  /** Adds one that a file would also get while it is still being written or copied. */
  void addUnfinished(String warning) {
    add(warning);
    unfinished = unfinished == null ? warning : unfinished;
  }

  void add(String warning) {
    labels.putIfAbsent(warning, new ArrayList<>());
  }

  void addFor(String label, String warning) {
    labels.computeIfAbsent(warning, key -> new ArrayList<>()).add(label);
  }

  /** The open file, with these warnings and those that follow from its channels. */
  RecordingFile finish(String format, List<Recording> recordings, BinaryFile file) {
    for (Channel channel : recordings.get(0).info().header().channels()) {
      if (channel.type() == ChannelType.EEG && !channel.unit().equals(Channel.MICROVOLTS)) {
        addFor(channel.label(), "no unit of voltage is stated, so values are taken as microvolts");
      }
    }
    List<String> lines = new ArrayList<>();
    labels.forEach((warning, channels) -> lines.add(warning + listed(channels)));
    return new OpenFile(
        format, recordings, lines, Optional.ofNullable(unfinished), Optional.empty(), file);
  }

  private static String listed(List<String> channels) {
    String more = channels.size() > SHOWN ? " and " + (channels.size() - SHOWN) + " more" : "";
    return channels.isEmpty()
        ? ""
        : channels.stream().limit(SHOWN).collect(joining(", ", " (", more + ")"));
  }
}
