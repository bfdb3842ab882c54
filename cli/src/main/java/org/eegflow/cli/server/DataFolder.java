package org.eegflow.cli.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.eegflow.dsp.internal.Checks.require;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.eegflow.cli.embedded.FolderLocks;
import org.eegflow.export.SafeFiles;
import org.eegflow.pipeline.Scratch;

/**
 * The folder in which {@code serve} keeps its broker's data and the results. One process holds it.
 */
final class DataFolder implements AutoCloseable {
  private static final String FORMAT = "eegflow serve data, format 1";

  private final Path path;
  private final FileChannel lock;

  DataFolder(Path path) throws IOException {
    this.path = path;
    require(
        !Files.exists(path) || Files.isDirectory(path), "--data %s is a file; name a folder", path);
    Path stamp = Files.createDirectories(path).resolve("FORMAT");
    if (!Files.exists(stamp)) {
      require(
          !Files.exists(kafka()),
          "%s holds a kafka folder that serve did not make; choose another --data",
          path);
      SafeFiles.replace(stamp, (FORMAT + "\n").getBytes(UTF_8));
    }
    require(
        Files.readString(stamp).strip().equals(FORMAT),
        "%s was written by a later eegflow, or by something else; upgrade, or choose another --data",
        path);
    lock =
        FileChannel.open(path.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    require(
        FolderLocks.claim(lock),
        "another eegflow serve is using %s; stop it, or choose another --data",
        path);
    Scratch.delete(scratch());
  }

  Path kafka() {
    return path.resolve("kafka");
  }

  Path results() {
    return path.resolve("results");
  }

  Path scratch() {
    return path.resolve(".eegflow-scratch");
  }

  @Override
  public void close() throws IOException {
    Scratch.delete(scratch());
    lock.close();
  }
}
