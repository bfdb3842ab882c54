package org.eegflow.formats.internal;

import static java.util.stream.Collectors.joining;

import java.io.Closeable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eegflow.formats.Recording;
import org.eegflow.formats.RecordingFile;
import org.jspecify.annotations.Nullable;

/** What was odd about a file, each thing said once however many channels or records show it. */
public final class Warnings {
  private static final int SHOWN = 5;

  private final Map<String, List<String>> labels = new LinkedHashMap<>();

  private @Nullable String unfinished;

  /** Adds one that a file would also get while it is still being written or copied. */
  public void addUnfinished(String warning) {
    add(warning);
    unfinished = unfinished == null ? warning : unfinished;
  }

  public void add(String warning) {
    labels.putIfAbsent(warning, new ArrayList<>());
  }

  public void addFor(String label, String warning) {
    labels.computeIfAbsent(warning, key -> new ArrayList<>()).add(label);
  }

  /** The open file, with these warnings. Closing it closes the resource. */
  public RecordingFile finish(String format, List<Recording> recordings, Closeable resource) {
    return new OpenFile(
        format,
        recordings,
        lines(),
        Optional.ofNullable(unfinished),
        Optional.empty(),
        false,
        resource);
  }

  List<String> lines() {
    List<String> lines = new ArrayList<>();
    labels.forEach((warning, channels) -> lines.add(warning + listed(channels)));
    return lines;
  }

  private static String listed(List<String> channels) {
    String more = channels.size() > SHOWN ? " and " + (channels.size() - SHOWN) + " more" : "";
    return channels.isEmpty()
        ? ""
        : channels.stream().limit(SHOWN).collect(joining(", ", " (", more + ")"));
  }
}
