package org.eegflow.ingestion;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.eegflow.dsp.internal.Numbers;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.ChannelList;
import org.eegflow.dsp.signal.Event;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Labels;
import org.eegflow.dsp.signal.Position;
import org.eegflow.formats.FormatException;
import org.eegflow.formats.Recording;
import org.eegflow.formats.RecordingFile;
import org.eegflow.formats.RecordingInfo;
import org.eegflow.formats.internal.FileNames;
import org.eegflow.formats.internal.Infos;
import org.eegflow.formats.internal.Units;
import org.eegflow.formats.internal.events.EventClock;
import org.eegflow.formats.internal.events.Marks;
import org.eegflow.formats.internal.events.Repeats;
import org.eegflow.formats.internal.events.Triggers;
import org.eegflow.formats.internal.text.EventTables;
import org.eegflow.formats.internal.text.PositionFiles;
import org.eegflow.pipeline.job.Submission;
import org.eegflow.pipeline.job.TypeGuesses;
import org.eegflow.pipeline.recipe.Recipe;
import org.eegflow.pipeline.recipe.RecipeStep;
import org.eegflow.pipeline.step.Sidecar;

/** Completes a file's header with what the recipe brings: a rate, events and positions. */
final class JobHeader {
  private JobHeader() {}

  /** Adds to the warnings. */
  static Header of(
      Submission submission, RecordingFile opened, Recording recording, List<String> warnings)
      throws IOException {
    Recipe recipe = submission.job().recipe();
    RecordingInfo info = recording.info();
    Header header = Units.asTaken(info.header());
    Double assumed = recipe.assumedRates().get(opened.format().startsWith("MAT") ? "mat" : "csv");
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
    for (RecipeStep step : recipe.steps()) {
      Optional<String> trigger = step.step().trigger(step.options());
      if (trigger.isPresent() && header.hasRate()) {
        header = withTrigger(header, recording, trigger.get(), warnings);
      }
    }
    for (Sidecar sidecar : recipe.sidecars()) {
      Path file = submission.sidecar(sidecar.file());
      if (sidecar instanceof Sidecar.EventTable table) {
        // The reader may have guessed about the same table.
        boolean guessed =
            warnings.removeIf(warning -> EventClock.isGuessAbout(FileNames.name(file), warning));
        header =
            withEvents(
                header,
                file,
                table,
                new EventClock(table.time(), opened.countsStoredTime(), warnings::add),
                guessed);
      } else {
        header = withPositions(header, file);
      }
    }
    warnings.addAll(TypeGuesses.warnings(recipe, header, info.channels()));
    return header;
  }

  private static Header withTrigger(
      Header header, Recording recording, String channel, List<String> warnings)
      throws IOException {
    List<Event> events = header.events();
    for (int row : ChannelList.resolve(List.of(channel), header.channels())) {
      warnings.removeIf(warning -> Triggers.isAboutUnread(header.channels().get(row), warning));
      events =
          Repeats.merged(
              events,
              Triggers.ofChannel(
                  recording, Infos.withHeader(recording.info(), header), row, false, warnings::add),
              header.rateHz());
    }
    return header.edit().events(events).build();
  }

  private static Header withEvents(
      Header header, Path file, Sidecar.EventTable table, EventClock clock, boolean guessed)
      throws IOException {
    EventTables.Columns columns =
        new EventTables.Columns(table.sampleColumn(), table.secondsColumn(), table.labelColumn());
    Set<String> names = Set.copyOf(List.of(table.file(), file.getFileName().toString()));
    // The reader may have attached the same table by its own reading of the columns.
    List<Event> own =
        header.events().stream().filter(event -> !names.contains(event.table())).toList();
    // Unless it guessed, the reader's times for them are evidence like any other.
    List<Event> listed =
        EventTables.read(file, columns, guessed ? header.edit().events(own).build() : header, clock)
            .stream()
            .map(
                event ->
                    new Event(
                        event.onset(),
                        event.duration(),
                        event.label(),
                        table.file(),
                        event.columns()))
            .toList();
    List<Event> events = new ArrayList<>(Repeats.without(listed, own, header.rateHz()));
    events.addAll(listed);
    return Marks.applied(header.edit().events(events).build());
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
