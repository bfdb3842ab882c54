package org.eegflow.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.eegflow.pipeline.job.Job;

/**
 * On a cluster, the study figures of jobs that were submitted together, in {@code
 * batches/BATCH_ID}. Each job that ends leaves a mark there, and whichever instance finds them
 * complete draws.
 */
final class BatchFiles {
  private BatchFiles() {}

  static void add(Path results, Job job) throws IOException {
    if (job.recipe().study().isEmpty() || job.batch().id().isEmpty()) {
      return;
    }
    Path folder = results.resolve("batches").resolve(job.batch().id());
    Path marks = folder.resolve("jobs");
    SafeFiles.replace(marks.resolve(job.id()), job.name().getBytes(UTF_8));
    Map<String, Path> recordings = new TreeMap<>();
    try (DirectoryStream<Path> ended = Files.newDirectoryStream(marks, "[!.]*")) {
      for (Path mark : ended) {
        String name = Files.readString(mark);
        recordings.put(name, SafeFiles.inside(results, mark.getFileName() + "/" + name));
      }
    }
    if (recordings.size() >= job.batch().size()) {
      RunFiles.write(folder, List.copyOf(recordings.values()), List.of());
    }
  }
}
