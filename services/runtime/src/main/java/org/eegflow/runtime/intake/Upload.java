package org.eegflow.runtime.intake;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.eegflow.dsp.internal.Checks.require;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.Map;
import org.eegflow.avro.FilePart;
import org.eegflow.pipeline.Scratch;
import org.eegflow.pipeline.job.Sha256;

/** The files of one submission, put together from their parts in a scratch folder. */
final class Upload implements AutoCloseable {
  private static final int MOST_FILES = 256;

  private final Path folder;
  private final Map<String, Long> sizes = new HashMap<>();
  private String problem = "";

  Upload(Path scratch) throws IOException {
    folder =
        Files.createTempDirectory(Files.createDirectories(scratch.resolve("uploads")), "upload");
  }

  Path folder() {
    return folder;
  }

  /** A part that was sent twice is harmless. Anything else wrong is kept for {@link #verify}. */
  void add(FilePart part) throws IOException {
    String name = part.getFile();
    long size = sizes.getOrDefault(name, 0L);
    if (!isPlain(name) || (sizes.size() >= MOST_FILES && !sizes.containsKey(name))) {
      problem = "an upload may have " + MOST_FILES + " files, each with a plain name and no folder";
    } else if (part.getOffset() < 0 || part.getOffset() > size) {
      problem = "a part of an uploaded file is missing; publish it again";
    } else {
      try (FileChannel out =
          FileChannel.open(
              folder.resolve(name), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
        ByteBuffer content = part.getContent().duplicate();
        out.position(part.getOffset());
        while (content.hasRemaining()) {
          out.write(content);
        }
        sizes.put(name, out.size());
      }
    }
  }

  /**
   * Throws {@link IllegalArgumentException} unless the files are exactly those that were announced.
   */
  void verify(Map<String, String> hashes) throws IOException {
    require(problem.isEmpty(), "%s", problem);
    require(
        hashes.keySet().equals(sizes.keySet()),
        "the uploaded files are not those that the submission lists; publish it again");
    for (Map.Entry<String, String> file : hashes.entrySet()) {
      require(
          Sha256.of(folder.resolve(file.getKey())).equalsIgnoreCase(file.getValue()),
          "an uploaded file does not match its SHA-256, so it is incomplete or changed while it was sent; publish it again");
    }
  }

  /** An uploaded file by its name, or a path if nothing was uploaded. */
  Path locate(String name) {
    require(
        sizes.isEmpty() || sizes.containsKey(name),
        "the submission names a file that was not uploaded");
    return sizes.isEmpty() ? Path.of(name) : folder.resolve(name);
  }

  @Override
  public void close() {
    Scratch.delete(folder);
  }

  private static boolean isPlain(String name) {
    return !name.matches("(?s)\\.{0,2}|.*[/\\\\\\x00].*") && name.getBytes(UTF_8).length <= 255;
  }
}
