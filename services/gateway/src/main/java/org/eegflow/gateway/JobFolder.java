package org.eegflow.gateway;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.eegflow.avro.JobStatus;
import org.eegflow.runtime.client.ReviewClient;

/**
 * One job's part of the results folder. Nothing outside it, hidden or reached by a link is ever
 * given.
 */
final class JobFolder {
  private final Path folder;
  private final JobStatus job;

  JobFolder(Path results, JobStatus job) throws IOException {
    this.job = job;
    folder = (Files.exists(results) ? results.toRealPath() : results).resolve(job.getId());
  }

  /** A file by its path below the folder, with {@code /} between the names. */
  Optional<Path> find(String relative) throws IOException {
    boolean plain =
        Stream.of(relative.split("/", -1))
            .noneMatch(name -> name.matches("(?s)|\\..*|.*[\\\\\\p{Cc}].*"));
    Path file = plain ? folder.resolve(relative) : folder;
    return Files.isRegularFile(file) && file.toRealPath().equals(file) && file.startsWith(folder)
        ? Optional.of(file)
        : Optional.empty();
  }

  /** A file in the recording's own folder. */
  Optional<Path> own(String name) throws IOException {
    return find(job.getName() + "/" + name);
  }

  /** What the review page draws, where export keeps it while the job waits. */
  Path proposal() {
    Path file =
        folder
            .resolve(".review")
            .resolve(ReviewClient.resumedRunId(job.getRunId()))
            .resolve("proposal.json");
    if (!Files.isRegularFile(file)) {
      throw new Refusal(
          404,
          "the proposal is not in the results folder; the gateway's --results must be export's");
    }
    return file;
  }

  /** The size of every file, by its path below the folder. */
  Map<String, Long> sizes() throws IOException {
    Map<String, Long> sizes = new TreeMap<>();
    if (Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS)) {
      collect(folder, "", sizes);
    }
    return sizes;
  }

  private static void collect(Path parent, String prefix, Map<String, Long> sizes)
      throws IOException {
    try (Stream<Path> entries = Files.list(parent)) {
      for (Path entry :
          entries.filter(one -> !String.valueOf(one.getFileName()).startsWith(".")).toList()) {
        if (Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS)) {
          collect(entry, prefix + entry.getFileName() + "/", sizes);
        } else if (Files.isRegularFile(entry, LinkOption.NOFOLLOW_LINKS)) {
          sizes.put(prefix + entry.getFileName(), Files.size(entry));
        }
      }
    }
  }
}
