package org.eegflow.formats.internal;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.eegflow.formats.Recording;
import org.eegflow.formats.RecordingFile;

/**
 * A plain {@link RecordingFile}.
 *
 * @param resource what to release when the file is closed
 */
public record OpenFile(
    String format,
    List<Recording> recordings,
    List<String> warnings,
    Optional<String> unfinished,
    Optional<String> lostAsCsv,
    boolean countsStoredTime,
    Closeable resource)
    implements RecordingFile {

  public OpenFile {
    recordings = List.copyOf(recordings);
    warnings = List.copyOf(warnings);
  }

  /** A file that is whole. */
  public OpenFile(
      String format, List<Recording> recordings, List<String> warnings, Closeable resource) {
    this(format, recordings, warnings, Optional.empty(), Optional.empty(), false, resource);
  }

  /** Another file with more said about it. Closing this closes that. */
  public static OpenFile amended(
      RecordingFile file, List<Recording> recordings, List<String> warnings) {
    return new OpenFile(
        file.format(),
        recordings,
        warnings,
        file.unfinished(),
        file.lostAsCsv(),
        file.countsStoredTime(),
        file);
  }

  @Override
  public void close() throws IOException {
    resource.close();
  }
}
