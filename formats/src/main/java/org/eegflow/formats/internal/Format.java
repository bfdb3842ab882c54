package org.eegflow.formats.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.eegflow.formats.ReadOptions;
import org.eegflow.formats.RecordingFile;

/** One kind of file. {@link Recordings} lists them in the order in which they are tried. */
public interface Format {

  /** Whether the file is of this kind, going by its first bytes. */
  boolean matches(FileStart start) throws IOException;

  RecordingFile open(Path file, ReadOptions options) throws IOException;

  /** The other existing files that {@link #open} would read. Must be cheap. */
  default List<Path> sidecars(Path file) throws IOException {
    return List.of();
  }

  /** How many recordings the file holds. Must be cheap. */
  default int count(Path file) throws IOException {
    return 1;
  }

  /**
   * Why a walk through a folder should pass over a file that {@link #matches}, such as a table of
   * participants. Empty for a recording, damaged or not.
   */
  default Optional<String> whyNotARecording(Path file) throws IOException {
    return Optional.empty();
  }
}
