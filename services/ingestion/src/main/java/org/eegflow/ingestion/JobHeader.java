package org.eegflow.ingestion;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eegflow.dsp.internal.Numbers;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.Event;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Labels;
import org.eegflow.dsp.signal.Position;
import org.eegflow.formats.FormatException;
import org.eegflow.formats.RecordingInfo;
import org.eegflow.formats.internal.text.EventTables;
import org.eegflow.formats.internal.text.PositionFiles;
import org.eegflow.pipeline.job.Submission;
import org.eegflow.pipeline.recipe.Recipe;
import org.eegflow.pipeline.step.Sidecar;

/** Completes a file's header with what the recipe brings: a rate, event tables and positions. */
final class JobHeader {
  private JobHeader() {}

  /** Adds to the warnings. */
  static Header of(Submission submission, String format, RecordingInfo info, List<String> warnings)
      throws IOException {
    Recipe recipe = submission.job().recipe();
    Header header = info.header();
    Double assumed = recipe.assumedRates().get(format.startsWith("MAT") ? "mat" : "csv");
    if (!header.hasRate() && assumed != null) {
      header = header.edit().rateHz(assumed).build();
    }
    String otherRates =
        info.channels().stream()
            .filter(stored -> !ChunkReader.hasMainRate(info, stored))
            .map(
                stored -> stored.channel().label() + " (" + Numbers.plain(stored.rateHz()) + " Hz)")
            .collect(joining(", "));
    if (!otherRates.isEmpty()) {
      warnings.add(
          "resampled to the main rate of " + Numbers.plain(header.rateHz()) + " Hz: " + otherRates);
    }
    for (Sidecar sidecar : recipe.sidecars()) {
      Path file = submission.sidecar(sidecar.file());
      if (sidecar instanceof Sidecar.EventTable table) {
        header = withEvents(header, file, table);
      } else {
        header = withPositions(header, file);
      }
    }
    return header;
  }

  private static Header withEvents(Header header, Path file, Sidecar.EventTable table)
      throws IOException {
    EventTables.Columns columns =
        new EventTables.Columns(table.sampleColumn(), table.secondsColumn(), table.labelColumn());
    Set<String> names = Set.copyOf(List.of(table.file(), file.getFileName().toString()));
    // The reader may have attached the same table by its own reading of the columns.
    List<Event> events = new ArrayList<>(header.events());
    events.removeIf(event -> names.contains(event.table()));
    for (Event event : EventTables.read(file, columns, header)) {
      events.add(
          new Event(event.onset(), event.duration(), event.label(), table.file(), event.columns()));
    }
    return header.edit().events(events).build();
  }

  private static Header withPositions(Header header, Path file) throws IOException {
    Map<String, Position> byKey = new HashMap<>();
    PositionFiles.read(file).forEach((label, position) -> byKey.put(Labels.key(label), position));
    if (header.labels().stream().map(Labels::key).noneMatch(byKey::containsKey)) {
      throw new FormatException(
          file, "names none of the recording's channels: " + String.join(", ", header.labels()));
    }
    List<Channel> channels =
        header.channels().stream()
            .map(
                channel ->
                    channel.withPosition(
                        byKey.getOrDefault(Labels.key(channel.label()), channel.position())))
            .toList();
    return header.edit().channels(channels).build();
  }
}
