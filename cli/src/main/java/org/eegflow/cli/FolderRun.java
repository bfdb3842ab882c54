package org.eegflow.cli;

import static org.eegflow.dsp.internal.Checks.require;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.eegflow.cli.embedded.FolderLocks;
import org.eegflow.export.ResultsFolder;
import org.eegflow.export.RunFiles;
import org.eegflow.export.SafeFiles;
import org.eegflow.formats.RecordingFinder;
import org.eegflow.formats.Recordings;
import org.eegflow.formats.write.ExportFormat;
import org.eegflow.pipeline.Faults;
import org.eegflow.pipeline.Scratch;
import org.eegflow.pipeline.job.Submission;
import org.eegflow.pipeline.job.Submissions;
import org.eegflow.pipeline.recipe.Recipe;
import org.eegflow.pipeline.run.JobDestination;
import org.eegflow.pipeline.run.RunListener;
import org.eegflow.pipeline.run.Runner;
import org.eegflow.plots.Figures;
import org.jspecify.annotations.Nullable;

/** One {@code run}: from the inputs to a complete results folder, on any runner. */
final class FolderRun {
  private final Recipe recipe;
  private final Path out;
  private final boolean force;
  private final RecordingFinder.Result found;
  private final Submissions submissions;
  private final Set<Path> inputFiles = new HashSet<>();
  private final Progress progress;

  private @Nullable Runner runner;
  private boolean over;

  /** Starts a runner. It is asked only if some recording needs work. */
  interface RunnerFactory {
    Runner start(JobDestination results, RunListener listener)
        throws IOException, InterruptedException;
  }

  /** Throws {@link IllegalArgumentException} for a wrong call, before anything is written. */
  FolderRun(List<Path> inputs, Recipe recipe, Path out, double rateHz, boolean force)
      throws IOException {
    this.recipe = recipe;
    this.out = out;
    this.force = force;
    require(!Files.exists(out) || Files.isDirectory(out), "--out %s is a file; name a folder", out);
    for (Path input : inputs) {
      require(
          !Files.isDirectory(input) || !Files.exists(out) || !Files.isSameFile(input, out),
          "--out %s is also an input, where a second run would take results for recordings; choose another, such as %s",
          out,
          out.resolve("results"));
    }
    found = Inputs.find(inputs, out);
    submissions = new Submissions(found.recordings(), recipe, Inputs.user(), rateHz);
    for (RecordingFinder.Found one : found.recordings()) {
      for (Path file :
          Stream.concat(Stream.of(one.path()), Recordings.sidecars(one.path()).stream()).toList()) {
        if (Files.exists(file)) {
          inputFiles.add(file.toRealPath());
        }
      }
    }
    refuseToOverwriteInputs();
    progress = new Progress(submissions.entries().size(), Terminal.isInteractive());
  }

  /** Returns whether no recording failed. */
  boolean execute(RunnerFactory factory) throws IOException, InterruptedException {
    Path work = Files.createDirectories(out.resolve(ResultsFolder.WORK));
    Thread onSignal = new Thread(this::interrupted);
    try (FileChannel lock =
        FileChannel.open(
            work.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
      require(
          FolderLocks.claim(lock),
          "another run is writing to %s; wait for it, or choose another --out",
          out);
      for (Path abandoned : SafeFiles.folders(work)) {
        Scratch.delete(abandoned);
      }
      Runtime.getRuntime().addShutdownHook(onSignal);
      try {
        submitAll(factory);
      } finally {
        cleanUp();
        ShutdownHooks.remove(onSignal);
      }
    }
    progress.printTotals(out);
    return !progress.anyFailed();
  }

  private void submitAll(RunnerFactory factory) throws IOException, InterruptedException {
    ResultsFolder results = ResultsFolder.forRun(out, inputFiles);
    Runner started = null;
    for (Submissions.Entry entry : submissions.entries()) {
      Submission submission = submissions.submission(entry);
      if (!submission.job().name().equals(entry.name())) {
        progress.note(entry.file() + " is " + submission.job().name());
      }
      if (!force && results.isUpToDate(submission.job())) {
        progress.upToDate(submission.job());
        continue;
      }
      if (started == null) {
        started = start(factory, results);
      }
      started.submit(submission);
    }
    if (started != null) {
      if (!recipe.study().isEmpty()) {
        Preload.inBackground(Figures::prepare);
      }
      started.awaitAll();
    }
  }

  private synchronized Runner start(RunnerFactory factory, ResultsFolder results)
      throws IOException, InterruptedException {
    if (over) {
      throw new InterruptedException();
    }
    runner = factory.start(results, progress);
    return runner;
  }

  private void interrupted() {
    progress.stop("interrupted; finished recordings are kept, and the same command does the rest");
    try {
      cleanUp();
    } catch (IOException e) {
      System.err.println("eegflow: " + Faults.describe(e));
    }
  }

  private synchronized void cleanUp() throws IOException {
    if (over) {
      return;
    }
    over = true;
    try {
      if (runner != null) {
        runner.close();
      }
      List<String> notes = new ArrayList<>(progress.unrecordedFailures());
      if (!recipe.deidentify().contains(Recipe.Identifier.NAMES)) {
        notes.addAll(Inputs.passedOver(found));
      }
      RunFiles.write(out, notes).forEach(warning -> progress.note("warning: " + warning));
    } finally {
      Scratch.delete(out.resolve(ResultsFolder.WORK));
    }
  }

  private void refuseToOverwriteInputs() throws IOException {
    for (Submissions.Entry entry : submissions.entries()) {
      for (ExportFormat format : recipe.export()) {
        Path export = out.resolve(format.fileName(entry.name()));
        require(
            !Files.exists(export) || !inputFiles.contains(export.toRealPath()),
            "the export would overwrite the input %s; choose another --out",
            export);
      }
    }
  }
}
