package org.eegflow.export;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.stream.Stream;
import org.eegflow.pipeline.job.Job;

/** File operations that never leave half a file, and never leave their folder. */
public final class SafeFiles {
  private SafeFiles() {}

  /** Resolves a path that came in a message or a manifest. */
  public static Path inside(Path folder, String relative) throws IOException {
    Path base = folder.toAbsolutePath().normalize();
    Path path = relative.indexOf('\0') < 0 ? base.resolve(relative).normalize() : base;
    if (!path.startsWith(base) || path.equals(base)) {
      throw new IOException("'" + relative + "' is not a path inside the results folder");
    }
    return path;
  }

  /** Writes a file so that a reader sees the old content or the new. */
  public static void replace(Path file, byte[] content) throws IOException {
    Files.createDirectories(file.toAbsolutePath().resolveSibling(""));
    Path temporary = file.resolveSibling("." + Job.randomId() + ".part");
    try {
      Files.write(temporary, content);
      Files.move(temporary, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(temporary);
    }
  }

  /** The folders directly inside one, by name. */
  public static List<Path> folders(Path folder) throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.filter(Files::isDirectory).sorted().toList();
    }
  }
}
