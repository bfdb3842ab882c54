package org.eegflow.runtime.worker;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;
import org.eegflow.pipeline.Scratch;

/** The records of one run that have come so far, on scratch disk. */
final class Spool {
  final long firstOffset;

  private final Path file;
  private long bytes;
  private long heardNanos;

  Spool(Path folder, long firstOffset) throws IOException {
    this.firstOffset = firstOffset;
    file = Files.createTempFile(Files.createDirectories(folder), "run", ".spool");
  }

  void add(byte[] value) throws IOException {
    bytes = RecordFile.write(file, bytes, value);
    heardNanos = System.nanoTime();
  }

  Stream<byte[]> read() throws IOException {
    return RecordFile.read(file, bytes);
  }

  Duration silence() {
    return Duration.ofNanos(System.nanoTime() - heardNanos);
  }

  void delete() {
    Scratch.delete(file);
  }
}
