package org.eegflow.formats.internal.text;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.ChannelType;
import org.eegflow.dsp.signal.Event;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Labels;
import org.eegflow.dsp.signal.Position;
import org.eegflow.dsp.signal.StandardPositions;
import org.eegflow.formats.Recording;
import org.eegflow.formats.RecordingFile;
import org.eegflow.formats.RecordingInfo;
import org.eegflow.formats.SampleReader;
import org.eegflow.formats.StoredChannel;
import org.eegflow.formats.internal.FileNames;
import org.eegflow.formats.internal.OpenFile;

/**
 * Adds to a recording of any format the event tables and electrode positions that lie beside it.
 */
public final class Sidecars {
  private static final Pattern BIDS_RECORDING = Pattern.compile("(.+)_i?eeg");
  private static final Pattern BANK_AND_NUMBER = Pattern.compile("[A-Za-z]\\d{1,3}");
  private static final double SAME_ONSET_SECONDS = 0.002;

  private Sidecars() {}

  /** The existing files that {@link #attach} reads. */
  public static List<Path> of(Path file) {
    Optional<Path> positions = positionFile(file);
    return Stream.of(
            eventTable(file), positions, positions.flatMap(PositionFiles::coordinateSystemOf))
        .flatMap(Optional::stream)
        .toList();
  }

  /** The same file with events and positions added. A sidecar that cannot be read is a warning. */
  public static RecordingFile attach(Path file, RecordingFile opened) {
    List<String> warnings = new ArrayList<>(opened.warnings());
    Map<String, Position> positions = new HashMap<>();
    positionFile(file)
        .ifPresent(
            sidecar -> {
              try {
                PositionFiles.read(sidecar)
                    .forEach(
                        (label, position) ->
                            positions.putIfAbsent(label.toLowerCase(Locale.ROOT), position));
              } catch (IOException e) {
                warnings.add("positions were not read from " + e.getMessage());
              }
            });
    Optional<Path> table = opened.recordings().size() == 1 ? eventTable(file) : Optional.empty();
    List<Recording> recordings = new ArrayList<>();
    for (Recording recording : opened.recordings()) {
      RecordingInfo old = recording.info();
      List<Channel> channels = placed(old.header().channels(), positions);
      Header.Builder header = old.header().edit().channels(channels);
      if (table.isPresent() && old.header().hasRate()) {
        try {
          header.events(
              merged(old.header().events(), EventTables.read(table.get(), null, old.header())));
        } catch (IOException e) {
          warnings.add("events were not read from " + e.getMessage());
        }
      }
      List<StoredChannel> stored =
          IntStream.range(0, channels.size())
              .mapToObj(
                  i ->
                      new StoredChannel(
                          channels.get(i),
                          old.channels().get(i).rateHz(),
                          old.channels().get(i).samples()))
              .toList();
      recordings.add(
          new Described(
              new RecordingInfo(old.name(), header.build(), stored, old.mayHaveMissing()),
              recording));
    }
    return OpenFile.amended(opened, recordings, warnings);
  }

  private record Described(RecordingInfo info, Recording stored) implements Recording {
    @Override
    public SampleReader read(int... channels) throws IOException {
      return stored.read(channels);
    }
  }

  /** BIDS repeats a recording's own events in its table, and each must count once. */
  private static List<Event> merged(List<Event> own, List<Event> table) {
    Map<String, TreeSet<Double>> onsets = new HashMap<>();
    table.forEach(
        event ->
            onsets.computeIfAbsent(event.label(), label -> new TreeSet<>()).add(event.onset()));
    Predicate<Event> unlisted =
        event ->
            onsets
                .getOrDefault(event.label(), new TreeSet<>())
                .subSet(event.onset() - SAME_ONSET_SECONDS, event.onset() + SAME_ONSET_SECONDS)
                .isEmpty();
    return Stream.concat(own.stream().filter(unlisted), table.stream())
        .sorted(Comparator.comparingDouble(Event::onset))
        .toList();
  }

  private static List<Channel> placed(List<Channel> channels, Map<String, Position> fromFile) {
    // Caps with numbered banks (A1 to A32, C1 to C32) reuse standard names for other sites.
    Map<Character, Long> unknownInBank =
        channels.stream()
            .map(Channel::label)
            .filter(
                label ->
                    BANK_AND_NUMBER.matcher(label).matches()
                        && StandardPositions.of(label).isEmpty())
            .collect(
                Collectors.groupingBy(
                    label -> Character.toLowerCase(label.charAt(0)), Collectors.counting()));
    Map<String, Position> byOtherName = new HashMap<>();
    new TreeMap<>(fromFile)
        .forEach((label, position) -> byOtherName.putIfAbsent(Labels.key(label), position));
    List<Channel> placed = new ArrayList<>();
    for (Channel channel : channels) {
      String label = channel.label().toLowerCase(Locale.ROOT);
      boolean numbered =
          BANK_AND_NUMBER.matcher(label).matches()
              && unknownInBank.getOrDefault(label.charAt(0), 0L) >= 2;
      Position position =
          Optional.ofNullable(fromFile.get(label))
              .or(
                  () ->
                      numbered
                          ? Optional.empty()
                          : Optional.ofNullable(byOtherName.get(Labels.key(label)))
                              .or(() -> StandardPositions.of(label)))
              .orElse(null);
      placed.add(
          channel.position() == null && channel.type() == ChannelType.EEG
              ? channel.withPosition(position)
              : channel);
    }
    return placed;
  }

  private static Optional<Path> eventTable(Path file) {
    if (FileNames.name(file).equalsIgnoreCase("EEG.csv")) {
      return FileNames.beside(file, "IGT.csv");
    }
    Matcher bids = BIDS_RECORDING.matcher(FileNames.stem(file));
    return FileNames.beside(
        file, (bids.matches() ? bids.group(1) : FileNames.stem(file)) + "_events.tsv");
  }

  private static Optional<Path> positionFile(Path file) {
    String stem = FileNames.stem(file);
    try (Stream<Path> others = Files.list(FileNames.folder(file))) {
      return others
          .filter(
              other ->
                  isElectrodeTableFor(stem, FileNames.name(other))
                      || (FileNames.stem(other).equals(stem)
                          && PositionFiles.EXTENSIONS.contains(FileNames.extension(other))))
          .filter(Files::isRegularFile)
          .map(other -> file.resolveSibling(other.getFileName()))
          .filter(other -> !other.equals(file))
          .max(
              Comparator.comparing((Path other) -> FileNames.name(other).length())
                  .thenComparing(FileNames::name));
    } catch (IOException | UncheckedIOException e) {
      return Optional.empty(); // a folder that cannot be listed shows no sidecars
    }
  }

  /** A BIDS table applies to each recording that has all the parts of its name, its space aside. */
  private static boolean isElectrodeTableFor(String stem, String name) {
    return (name.equals("electrodes.tsv") || name.endsWith("_electrodes.tsv"))
        && Arrays.stream(name.split("_", -1))
            .allMatch(
                part ->
                    part.equals("electrodes.tsv")
                        || part.startsWith("space-")
                        || ("_" + stem + "_").contains("_" + part + "_"));
  }
}
