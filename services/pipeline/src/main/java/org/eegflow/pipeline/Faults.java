package org.eegflow.pipeline;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.util.Objects;
import org.eegflow.pipeline.step.SkipException;

/** Turns what was thrown into one line for a user. */
public final class Faults {
  private Faults() {}

  public static String describe(Throwable fault) {
    String message = Objects.requireNonNullElse(fault.getMessage(), fault.toString());
    if (fault instanceof UncheckedIOException && fault.getCause() != null) {
      return describe(fault.getCause());
    } else if (fault instanceof OutOfMemoryError) {
      return "out of memory with a heap of "
          + (Runtime.getRuntime().maxMemory() >> 20)
          + " MiB; give it more, as in EEGFLOW_JAVA_OPTS=-Xmx8g, or select fewer channels";
    } else if (fault instanceof NoSuchFileException) {
      return message + ": no such file or folder";
    } else if (fault instanceof AccessDeniedException) {
      return message + ": permission denied";
    } else if (fault instanceof FileAlreadyExistsException
        || fault instanceof NotDirectoryException) {
      return message + ": a file is in the way; move it or choose another folder";
    } else if (fault instanceof IOException
        || fault instanceof IllegalArgumentException
        || fault instanceof SkipException) {
      return message;
    }
    StackTraceElement[] trace = fault.getStackTrace();
    return "internal error, please report it: "
        + fault
        + (trace.length > 0 ? " in " + trace[0] : "");
  }
}
