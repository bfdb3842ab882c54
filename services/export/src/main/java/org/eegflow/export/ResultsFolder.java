package org.eegflow.export;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import org.eegflow.pipeline.Scratch;
import org.eegflow.pipeline.Version;
import org.eegflow.pipeline.job.Job;
import org.eegflow.pipeline.message.Result;
import org.eegflow.pipeline.run.JobDestination;

/** Where results are kept: one folder for a run, or on a cluster one for each job. */
public final class ResultsFolder implements JobDestination {
  /** Holds results until they are whole. It lies on the same volume, so that moves are atomic. */
  public static final String WORK = ".eegflow-work";

  /** The same on a cluster, with export's journals. A run clears its own, so the names differ. */
  public static final String CLUSTER_WORK = WORK + "-cluster";

  private final Path root;
  private final boolean perJob;
  private final Set<Path> inputs;

  private ResultsFolder(Path root, boolean perJob, Set<Path> inputs) {
    this.root = root;
    this.perJob = perJob;
    this.inputs = inputs;
  }

  /** All recordings side by side. The inputs are real paths that must never be replaced. */
  public static ResultsFolder forRun(Path folder, Set<Path> inputs) {
    return new ResultsFolder(folder, false, Set.copyOf(inputs));
  }

  /** Each job in a folder named by its id, and forced to disk before it counts as done. */
  public static ResultsFolder forCluster(Path folder) {
    return new ResultsFolder(folder, true, Set.of());
  }

  @Override
  public Collector open(Job job) throws IOException {
    Path work = Files.createDirectories(root.resolve(perJob ? CLUSTER_WORK : WORK));
    // What an instance left that died while it wrote this run.
    try (DirectoryStream<Path> abandoned = Files.newDirectoryStream(work, job.runId() + ".*")) {
      abandoned.forEach(Scratch::delete);
    }
    Path staging = Files.createDirectory(work.resolve(job.runId() + "." + Job.randomId()));
    return new JobExport(job, new Staging(staging, folderOf(job.id()), inputs, perJob), perJob);
  }

  @Override
  public void showEarly(String jobId, String name, Result.Spectrogram picture) throws IOException {
    SafeFiles.replace(
        SafeFiles.inside(folderOf(jobId), JobExport.pathOf(name, picture)), picture.content());
  }

  @Override
  public Optional<Path> heldRuns(String jobId) {
    return perJob ? Optional.of(folderOf(jobId).resolve(".review")) : Optional.empty();
  }

  /** Whether this version has done this very job here before, and its files are still intact. */
  public boolean isUpToDate(Job job) {
    Path folder = folderOf(job.id());
    try {
      Manifest manifest = Manifest.read(folder, job.name());
      return manifest.jobId().equals(job.id())
          && manifest.version().equals(Version.NUMBER)
          && AuditTrail.lastRun(folder.resolve(job.name())).outcome().isDone()
          && manifest.faults().isEmpty();
    } catch (IOException e) {
      return false;
    }
  }

  private Path folderOf(String jobId) {
    return perJob ? root.resolve(jobId) : root;
  }
}
