package org.eegflow.formats.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.eegflow.formats.ReadOptions;
import org.eegflow.formats.RecordingFile;
import org.eegflow.formats.Recordings;

/** One kind of file. {@link Recordings} lists them in the order in which they are tried. */
public interface Format {

  /** What people call it, for the message about a file in no known format. */
  String name();

  /** The endings with which a file is taken even if it cannot be read, so that it fails by name. */
  Set<String> extensions();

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

  /** See {@link RecordingFile#countsStoredTime}. */
  default boolean countsStoredTime() {
    return false;
  }

  /** Whether the reader turns trigger channels into events itself. */
  default boolean readsTriggers() {
    return false;
  }

  /**
   * For a format whose recordings are folders: the file that stands for one, whether or not it has
   * arrived. The folder's other files are its sidecars. Empty for any other folder.
   */
  default Optional<Path> mainFile(Path folder) {
    return Optional.empty();
  }
}
