package org.eegflow.cli;

import static org.eegflow.dsp.internal.Checks.require;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.eegflow.export.AuditTrail;
import org.eegflow.export.Manifest;
import org.eegflow.export.ResultsFolder;
import org.eegflow.pipeline.Faults;
import org.eegflow.pipeline.Lines;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    description = "Checks results against the hashes in their recording.json.",
    footer = {"", "Example:", "  eegflow verify results"})
final class VerifyCommand implements Callable<Integer> {
  /** As deep as data/results/JOB_ID/NAME/recording.json. */
  private static final int DEPTH = 4;

  @Parameters(
      paramLabel = "DIR",
      description = "A results folder, one recording's folder in it, or the data folder of serve.")
  private Path folder = Path.of("");

  @Override
  public Integer call() throws IOException {
    require(Files.isDirectory(folder), "%s: no such folder", folder);
    int recordings = 0;
    int files = 0;
    int faults = 0;
    for (Path recording : recordingFolders()) {
      List<String> problems;
      Path root = recording.toAbsolutePath().normalize().resolveSibling("");
      try {
        if (!Files.exists(recording.resolve(Manifest.FILE))
            && !AuditTrail.lastRun(recording).outcome().isDone()) {
          continue; // a job that failed or was skipped has only its audit trail
        }
        Manifest manifest =
            Manifest.read(
                root, String.valueOf(recording.toAbsolutePath().normalize().getFileName()));
        files += manifest.outputs().size();
        problems = manifest.faults();
      } catch (IOException e) {
        problems = List.of(Faults.describe(e));
      }
      recordings++;
      faults += problems.size();
      problems.forEach(problem -> System.out.println(Lines.oneLine(recording + ": " + problem)));
    }
    require(recordings > 0, "%s holds no results: there is no %s in it", folder, Manifest.FILE);
    System.out.println(
        Lines.count(files, "file")
            + " of "
            + Lines.count(recordings, "recording")
            + ": "
            + (faults == 0
                ? "all match their hashes"
                : Lines.count(faults, "fault") + "; run those recordings again"));
    return faults == 0 ? 0 : Main.FAILED;
  }

  private List<Path> recordingFolders() throws IOException {
    Set<String> marks = Set.of(Manifest.FILE, AuditTrail.FILE);
    Path start = Files.isSymbolicLink(folder) ? folder.toRealPath() : folder;
    try (Stream<Path> found =
        Files.find(
            start, DEPTH, (path, file) -> marks.contains(String.valueOf(path.getFileName())))) {
      return found
          .map(path -> path.resolveSibling(""))
          .filter(path -> !path.toString().contains(ResultsFolder.WORK))
          .distinct()
          .sorted()
          .toList();
    }
  }
}
