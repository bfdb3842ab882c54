package org.eegflow.pipeline.job;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.eegflow.formats.Recordings;

/**
 * A job, and where its recording lies.
 *
 * @param recording its index in the file, from 0
 * @param rateHz what the user gave as the sampling rate, or NaN
 * @param sidecars where the files lie that the recipe names
 */
public record Submission(
    Job job, Path file, int recording, double rateHz, Map<String, Path> sidecars) {

  /** Every file that the job reads. */
  public List<Path> files() {
    return Stream.of(List.of(file), Recordings.sidecars(file), sidecars.values())
        .flatMap(Collection::stream)
        .toList();
  }

  /** A file that the recipe names. Only those that the submitter found are ever opened. */
  public Path sidecar(String name) throws IOException {
    Path found = sidecars.get(name);
    if (found == null) {
      throw new IOException(
          name + " is missing; the recipe needs it beside " + job.source().file());
    }
    return found;
  }
}
