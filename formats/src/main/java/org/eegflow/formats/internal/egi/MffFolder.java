package org.eegflow.formats.internal.egi;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eegflow.formats.FormatException;
import org.eegflow.formats.internal.FileNames;
import org.eegflow.formats.internal.Warnings;
import org.eegflow.formats.internal.text.Xml;

/** The files of an MFF that are read. {@code subject.xml} and the logs are not among them. */
record MffFolder(Path signal, Warnings warnings) {
  static final String SIGNAL = "signal1.bin";
  static final String PHYSIOLOGY = "signal2.bin";

  private static final Pattern READ =
      Pattern.compile(
          "(?i)(?:info1?|epochs|sensorLayout|coordinates|categories|pnsSet|Events.*)\\.xml|signal2\\.bin");

  List<Path> files() throws IOException {
    try (Stream<Path> all = Files.list(FileNames.folder(signal))) {
      return all.filter(
              file -> READ.matcher(FileNames.name(file)).matches() && Files.isRegularFile(file))
          .map(file -> signal.resolveSibling(file.getFileName()))
          .sorted()
          .toList();
    }
  }

  Optional<Path> file(String name) {
    return FileNames.beside(signal, name);
  }

  /**
   * A file that every MFF has, and without which something is unknown. A damaged one is refused.
   */
  Optional<Xml> needed(String name, String unknown) throws IOException {
    Optional<Path> file = file(name);
    if (file.isEmpty()) {
      warnings.addUnfinished(
          name + " is missing, so " + unknown + " unknown; copy the whole folder");
      return Optional.empty();
    }
    return Optional.of(Xml.read(file.get()));
  }

  /** A file that the samples can do without. A damaged one is a warning. */
  Optional<Xml> optional(Optional<Path> file, String what) throws IOException {
    try {
      return file.isPresent() ? Optional.of(Xml.read(file.get())) : Optional.empty();
    } catch (FormatException e) {
      warnings.addUnfinished(what + " were not read from " + e.getMessage());
      return Optional.empty();
    }
  }
}
