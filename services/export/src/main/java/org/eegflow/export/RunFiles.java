package org.eegflow.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.eegflow.export.report.RunIndex;
import org.eegflow.export.study.IgtStudy;
import org.eegflow.pipeline.Faults;

/**
 * The files that describe a whole results folder. They are made from every recording's audit trail,
 * so they also cover what earlier runs left there.
 */
public final class RunFiles {
  public static final String SUMMARY = "processing_summary.txt";

  private RunFiles() {}

  /** Writes them, with some closing lines for the summary. Returns warnings. */
  public static List<String> write(Path folder, List<String> notes) throws IOException {
    return write(folder, SafeFiles.folders(folder), notes);
  }

  /** The same for recordings' folders that lie elsewhere. */
  static List<String> write(Path folder, List<Path> recordings, List<String> notes)
      throws IOException {
    List<String> warnings = new ArrayList<>();
    Map<String, AuditTrail.Run> runs = new LinkedHashMap<>();
    for (Path recording : recordings) {
      if (Files.exists(recording.resolve(AuditTrail.FILE))) {
        try {
          runs.put(String.valueOf(recording.getFileName()), AuditTrail.lastRun(recording));
        } catch (IOException e) {
          warnings.add(Faults.describe(e));
        }
      }
    }
    List<Path> withEpochs =
        recordings.stream()
            .filter(
                recording ->
                    Optional.ofNullable(runs.get(String.valueOf(recording.getFileName())))
                        .filter(run -> run.outcome().isDone())
                        .isPresent())
            .filter(recording -> Files.exists(recording.resolve("epochs.csv")))
            .toList();
    List<String> lines = new ArrayList<>(notes);
    for (String warning : studyWarnings(folder, withEpochs)) {
      warnings.add("study: " + warning);
      lines.add("study: " + warning);
    }
    SafeFiles.replace(folder.resolve(SUMMARY), Summary.of(runs, lines).getBytes(UTF_8));
    // The index links to reports in the folders beside it.
    if (recordings.stream().allMatch(recording -> recording.startsWith(folder))) {
      List<String> remarks = Stream.concat(notes.stream(), warnings.stream()).toList();
      SafeFiles.replace(folder.resolve(RunIndex.FILE), RunIndex.of(runs, remarks));
    }
    return warnings;
  }

  private static List<String> studyWarnings(Path folder, List<Path> recordings) {
    try {
      return IgtStudy.write(folder, recordings);
    } catch (IOException e) {
      return List.of("its files were not written: " + Faults.describe(e));
    }
  }
}
