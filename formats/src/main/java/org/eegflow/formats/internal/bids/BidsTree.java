package org.eegflow.formats.internal.bids;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eegflow.formats.internal.FileNames;

/** Where things lie in a BIDS data set, and which sidecars a recording inherits. */
public final class BidsTree {
  private static final Pattern RECORDING = Pattern.compile("((?:[a-z]+-[^_]+_)+)(i?eeg)");
  private static final Set<String> NOT_RAW =
      Set.of("derivatives", "sourcedata", "code", "stimuli", "phenotype");

  private final Set<String> entities;
  private final String suffix;

  /** The files of the recording's folder and of those above it, the nearest first. */
  private final List<Path> files = new ArrayList<>();

  private BidsTree(Path recording, Set<String> entities, String suffix) {
    this.entities = entities;
    this.suffix = suffix;
    for (Path folder : folders(recording)) {
      try (Stream<Path> listing = Files.list(folder)) {
        listing
            .filter(file -> FileNames.extension(file).matches("tsv|json"))
            .sorted()
            .forEach(files::add);
      } catch (IOException | UncheckedIOException e) {
        // A folder that cannot be listed shows no sidecars.
      }
    }
  }

  /** Empty unless the file is named as BIDS names a recording. */
  public static Optional<BidsTree> around(Path recording) {
    Matcher name = RECORDING.matcher(FileNames.stem(recording));
    return name.matches()
        ? Optional.of(
            new BidsTree(
                recording, Set.copyOf(List.of(name.group(1).split("_", -1))), name.group(2)))
        : Optional.empty();
  }

  public static boolean isRoot(Path folder) {
    return Files.isRegularFile(folder.resolve("dataset_description.json"));
  }

  /** Whether a folder directly in a root holds something else than its raw recordings. */
  public static boolean isBesideTheData(Path folder) {
    return NOT_RAW.contains(FileNames.name(folder));
  }

  public static boolean isRecording(Path file) {
    return FileNames.stem(file).matches(".*_i?eeg") && !FileNames.extension(file).equals("json");
  }

  /** The one table with this ending that counts, such as {@code channels.tsv}. */
  public Optional<Path> table(String ending) {
    return applying(ending).stream().findFirst();
  }

  /** The recording's JSON files, of which an earlier one outranks a later. */
  List<Path> descriptions() {
    return applying(suffix + ".json");
  }

  /**
   * Names decide before folders do. In a valid data set they agree, and so the files mean the same
   * once an upload has put them side by side.
   */
  private List<Path> applying(String ending) {
    Set<String> names = new HashSet<>();
    return files.stream()
        .filter(file -> ("_" + FileNames.name(file)).endsWith("_" + ending))
        .filter(
            file ->
                partsOf(file).stream()
                    .allMatch(part -> entities.contains(part) || part.startsWith("space-")))
        .filter(file -> Files.isRegularFile(file) && names.add(FileNames.name(file)))
        .sorted(
            Comparator.comparingLong(BidsTree::level)
                .thenComparingInt(file -> partsOf(file).size())
                .reversed())
        .toList();
  }

  private static List<String> partsOf(Path sidecar) {
    List<String> parts = List.of(FileNames.name(sidecar).split("_", -1));
    return parts.subList(0, parts.size() - 1);
  }

  private static long level(Path sidecar) {
    return partsOf(sidecar).stream().filter(part -> part.matches("(?:sub|ses)-.*")).count();
  }

  /** Climbs only through the folders that the recording's own name announces. */
  private List<Path> folders(Path recording) {
    Path folder = FileNames.folder(recording).normalize();
    List<Path> folders = new ArrayList<>(List.of(folder));
    Path above = FileNames.name(folder).equals(suffix) ? folder.getParent() : null;
    while (above != null && entities.contains(FileNames.name(above))) {
      folders.add(above);
      above = above.getParent();
    }
    if (above != null && folders.size() > 1 && isRoot(above)) {
      folders.add(above);
    }
    return folders;
  }
}
