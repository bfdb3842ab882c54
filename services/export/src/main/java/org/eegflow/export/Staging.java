package org.eegflow.export;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.eegflow.pipeline.Scratch;
import org.eegflow.pipeline.job.Sha256;

/** A job's files until they are whole, laid out as they will be in the results folder. */
final class Staging implements AutoCloseable {
  private final Path folder;
  private final Path target;
  private final Set<Path> inputs;
  private final boolean durable;
  private final Map<String, String> hashes = new TreeMap<>();
  private final Set<Path> made = new HashSet<>();

  Staging(Path folder, Path target, Set<Path> inputs, boolean durable) {
    this.folder = folder.toAbsolutePath().normalize();
    this.target = target.toAbsolutePath().normalize();
    this.inputs = inputs;
    this.durable = durable;
  }

  Path folder() {
    return folder;
  }

  Path target() {
    return target;
  }

  /** Where to write a file, with its folder made. */
  Path file(String relative) throws IOException {
    Path file = SafeFiles.inside(folder, relative);
    Path parent = requireNonNull(file.getParent());
    if (made.add(parent)) {
      Files.createDirectories(parent);
    }
    return file;
  }

  void write(String relative, byte[] content) throws IOException {
    Files.write(file(relative), content);
    hashes.put(relative, Sha256.of(content));
  }

  /** The SHA-256 of every file, by relative path. */
  Map<String, String> hashes() throws IOException {
    hashNewFiles(folder, "");
    return new TreeMap<>(hashes);
  }

  /** Moves every file into place, and removes those of an earlier run that nothing replaces. */
  void commit(Set<String> earlier) throws IOException {
    for (String relative : hashes.keySet()) {
      if (isInput(target.resolve(relative))) {
        throw new IOException(target.resolve(relative) + " is an input; choose another --out");
      }
    }
    for (String relative : earlier) {
      Path stale = SafeFiles.inside(target, relative);
      if (!hashes.containsKey(relative) && !isInput(stale) && Files.deleteIfExists(stale)) {
        removeEmptyParents(stale);
      }
    }
    for (Path file : durable ? files(folder) : List.<Path>of()) {
      try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
        channel.force(true);
      }
    }
    merge(folder, target);
  }

  @Override
  public void close() {
    Scratch.delete(folder);
  }

  /** Goes by names, since asking about each of thousands of pictures takes long. */
  private void hashNewFiles(Path parent, String prefix) throws IOException {
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(parent)) {
      for (Path entry : entries) {
        String relative = prefix + entry.getFileName();
        if (hashes.containsKey(relative)) {
          continue;
        }
        if (Files.isDirectory(entry)) {
          hashNewFiles(entry, relative + "/");
        } else if (!prefix.equals("bids/")) { // those files belong to all of the dataset
          hashes.put(relative, Sha256.of(entry));
        }
      }
    }
  }

  private boolean isInput(Path file) throws IOException {
    return !inputs.isEmpty() && file.toFile().exists() && inputs.contains(file.toRealPath());
  }

  private void removeEmptyParents(Path file) {
    Path parent = file.getParent();
    while (parent != null && !parent.equals(target) && parent.toFile().delete()) {
      parent = parent.getParent();
    }
  }

  private static void merge(Path from, Path to) throws IOException {
    Files.createDirectories(to);
    try (Stream<Path> entries = Files.list(from)) {
      for (Path entry : entries.toList()) {
        Path place = to.resolve(entry.getFileName());
        if (Files.isDirectory(entry)) {
          if (!movedWhole(entry, place)) {
            merge(entry, place);
          }
        } else {
          Files.move(entry, place, StandardCopyOption.ATOMIC_MOVE);
        }
      }
    }
  }

  /** One rename for thousands of pictures. Another job may have made the folder just now. */
  private static boolean movedWhole(Path folder, Path place) {
    return !Files.exists(place, LinkOption.NOFOLLOW_LINKS)
        && folder.toFile().renameTo(place.toFile());
  }

  private static List<Path> files(Path folder) throws IOException {
    try (Stream<Path> files =
        Files.find(folder, Integer.MAX_VALUE, (path, file) -> file.isRegularFile())) {
      return files.toList();
    }
  }
}
