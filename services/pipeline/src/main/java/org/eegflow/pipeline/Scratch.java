package org.eegflow.pipeline;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Temporary folders. */
public final class Scratch {
  private Scratch() {}

  /** Deletes a folder with all in it, as far as it can. It follows no link. */
  public static void delete(Path path) {
    try {
      if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
        try (Stream<Path> entries = Files.list(path)) {
          entries.forEach(Scratch::delete);
        }
      }
      Files.deleteIfExists(path);
    } catch (IOException | UncheckedIOException e) {
      // What is left is only scratch, and the fault that matters is the caller's own.
    }
  }
}
