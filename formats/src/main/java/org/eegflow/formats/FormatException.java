package org.eegflow.formats;

import java.io.IOException;
import java.nio.file.Path;

/** A file that cannot be read or written. The message names the file, the cause and the way out. */
public final class FormatException extends IOException {

  public FormatException(Path file, String problem) {
    super(file + ": " + problem);
  }

  public FormatException(Path file, String problem, Throwable cause) {
    super(file + ": " + problem, cause);
  }
}
