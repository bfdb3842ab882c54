package org.eegflow.formats;

import java.io.IOException;
import java.nio.file.Path;

/** A file that cannot be read or written. The message names the file, the cause and the way out. */
public final class FormatException extends IOException {

  private final String problem;

  public FormatException(Path file, String problem) {
    super(file + ": " + problem);
    this.problem = problem;
  }

  public FormatException(Path file, String problem, Throwable cause) {
    super(file + ": " + problem, cause);
    this.problem = problem;
  }

  /** The message without the file's path. */
  String problem() {
    return problem;
  }
}
