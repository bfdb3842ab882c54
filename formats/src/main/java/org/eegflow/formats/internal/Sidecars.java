package org.eegflow.formats.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.eegflow.formats.internal.bids.BidsSidecars;
import org.eegflow.formats.internal.bids.BidsTree;
import org.eegflow.formats.internal.text.PositionFiles;

/** The files beside a recording of any format that say more about it. */
public record Sidecars(
    Optional<Path> events, Optional<Path> positions, Optional<BidsSidecars> bids) {
  public static final Sidecars NONE =
      new Sidecars(Optional.empty(), Optional.empty(), Optional.empty());

  public static Sidecars of(Path file) {
    Optional<BidsTree> tree = BidsTree.around(file);
    return new Sidecars(
        eventTable(file).or(() -> tree.flatMap(found -> found.table("events.tsv"))),
        positionFile(file).or(() -> tree.flatMap(found -> found.table("electrodes.tsv"))),
        tree.map(found -> new BidsSidecars(file, found)));
  }

  public List<Path> files() {
    return Stream.concat(
            Stream.of(events, positions, positions.flatMap(PositionFiles::coordinateSystemOf))
                .flatMap(Optional::stream),
            bids.stream().flatMap(found -> found.files().stream()))
        .toList();
  }

  private static Optional<Path> eventTable(Path file) {
    return FileNames.name(file).equalsIgnoreCase("EEG.csv")
        ? FileNames.beside(file, "IGT.csv")
        : FileNames.beside(
            file, FileNames.stem(file).replaceFirst("(?<=.)_i?eeg$", "") + "_events.tsv");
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
