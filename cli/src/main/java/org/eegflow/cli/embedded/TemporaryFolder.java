package org.eegflow.cli.embedded;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.eegflow.pipeline.Scratch;

/**
 * A private folder in the system's temporary space. One left by a killed process goes at the next
 * start.
 */
public final class TemporaryFolder implements AutoCloseable {
  private static final String PREFIX = "eegflow-scratch-";

  /**
   * Closing any channel to a file would drop this process's lock on it, so its own are not probed.
   */
  private static final Set<Path> OURS = ConcurrentHashMap.newKeySet();

  private final Path path;
  private final FileChannel lock;

  public TemporaryFolder(Path parent) throws IOException {
    removeAbandoned(Files.createDirectories(parent));
    path = Files.createTempDirectory(parent, PREFIX);
    OURS.add(path);
    lock =
        FileChannel.open(path.resolve("new"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    if (FolderLocks.claim(lock)) {
      Files.move(path.resolve("new"), path.resolve("lock"));
    }
  }

  /** In the folder that TMPDIR names, or the system's own. */
  public static TemporaryFolder create() throws IOException {
    String chosen = Objects.requireNonNullElse(System.getenv("TMPDIR"), "");
    return new TemporaryFolder(
        Path.of(chosen.isEmpty() ? System.getProperty("java.io.tmpdir") : chosen));
  }

  public Path path() {
    return path;
  }

  @Override
  public void close() throws IOException {
    lock.close();
    // A thread that is still stopping may add a file meanwhile.
    for (int attempt = 0; attempt < 5 && Files.exists(path); attempt++) {
      Scratch.delete(path);
    }
    OURS.remove(path);
  }

  private static void removeAbandoned(Path parent) throws IOException {
    try (DirectoryStream<Path> folders = Files.newDirectoryStream(parent, PREFIX + "*")) {
      for (Path folder : folders) {
        if (!OURS.contains(folder) && isAbandoned(folder)) {
          Scratch.delete(folder);
        }
      }
    }
  }

  private static boolean isAbandoned(Path folder) {
    try (FileChannel other = FileChannel.open(folder.resolve("lock"), StandardOpenOption.WRITE)) {
      return other.tryLock() != null;
    } catch (IOException e) {
      return false; // another user's, or just being made
    }
  }
}
