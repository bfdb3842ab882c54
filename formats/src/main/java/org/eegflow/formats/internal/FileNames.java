package org.eegflow.formats.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Parts of file names, and files that lie beside one another. */
public final class FileNames {
  private FileNames() {}

  public static String name(Path file) {
    return Objects.toString(file.getFileName(), "");
  }

  /** The name without its last extension. */
  public static String stem(Path file) {
    String name = name(file);
    int dot = name.lastIndexOf('.');
    return dot > 0 ? name.substring(0, dot) : name;
  }

  /** The last extension in lower case, without its dot; empty if there is none. */
  public static String extension(Path file) {
    String name = name(file);
    int dot = name.lastIndexOf('.');
    return dot > 0 ? name.substring(dot + 1).toLowerCase(Locale.ROOT) : "";
  }

  /** The existing file with the same stem and this extension (no dot), in any letter case. */
  public static Optional<Path> withExtension(Path file, String extension) {
    Path upper = file.resolveSibling(stem(file) + "." + extension.toUpperCase(Locale.ROOT));
    Path lower = file.resolveSibling(stem(file) + "." + extension.toLowerCase(Locale.ROOT));
    return Stream.of(lower, upper)
        .filter(Files::isRegularFile)
        .findFirst()
        .or(() -> beside(file, name(lower)));
  }

  /**
   * The other existing file that a header names, in any letter case. Folders in the name are
   * dropped, so a header can never lead out of its own.
   */
  public static Optional<Path> beside(Path file, String named) {
    String name = lastPart(named);
    if (name.isEmpty() || name.equalsIgnoreCase(name(file))) {
      return Optional.empty();
    }
    try {
      Path exact = file.resolveSibling(name);
      if (name(exact).equals(name) && Files.isRegularFile(exact)) {
        return Optional.of(exact);
      }
      try (Stream<Path> others = Files.list(folder(file))) {
        return others
            .filter(other -> name(other).equalsIgnoreCase(name) && Files.isRegularFile(other))
            .min(Comparator.naturalOrder())
            .map(other -> file.resolveSibling(other.getFileName()));
      }
    } catch (IOException | UncheckedIOException | InvalidPathException e) {
      return Optional.empty();
    }
  }

  /** What follows the last slash or backslash. */
  public static String lastPart(String named) {
    return named.substring(Math.max(named.lastIndexOf('/'), named.lastIndexOf('\\')) + 1).strip();
  }

  public static Path folder(Path file) {
    Path absolute = file.toAbsolutePath();
    return Objects.requireNonNullElse(absolute.getParent(), absolute);
  }
}
