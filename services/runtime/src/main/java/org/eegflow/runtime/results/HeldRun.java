package org.eegflow.runtime.results;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eegflow.avro.StageEnd;
import org.eegflow.pipeline.Scratch;
import org.eegflow.pipeline.job.Job;
import org.eegflow.pipeline.message.Message;
import org.eegflow.pipeline.message.Result;
import org.eegflow.pipeline.run.JobDestination;
import org.eegflow.pipeline.step.ReviewRequest;
import org.eegflow.runtime.UnusableRecord;
import org.eegflow.runtime.Wire;
import org.eegflow.runtime.client.ReviewClient;
import org.eegflow.runtime.codec.Slip;
import org.eegflow.runtime.codec.StageCodec;
import org.eegflow.schemas.Topic;

/**
 * A run that stopped for a review. Its journal lies in the job's results folder, under the id of
 * the run that resumes it, so it outlives the topics and each run can find the one before.
 */
record HeldRun(Journal journal, Slip slip, Message.End end) {
  /** Beside the journal's files. The gateway serves it. */
  private static final String PROPOSAL = "proposal.json";

  /** The run that another one resumes, if it is there. */
  static Optional<HeldRun> before(String runId, String jobId, JobDestination destination, Wire wire)
      throws IOException {
    Optional<Path> folder =
        destination.heldRuns(jobId).map(held -> held.resolve(runId)).filter(Files::isDirectory);
    if (folder.isEmpty()) {
      return Optional.empty();
    }
    Journal journal = Journal.open(folder.get());
    StageEnd end = journal.end(wire);
    return Optional.of(
        new HeldRun(journal, Slip.of(end.getJob()), (Message.End) StageCodec.decode(end)));
  }

  /** All the runs that led to one, the first first. */
  static List<HeldRun> allBefore(Job job, JobDestination destination, Wire wire)
      throws IOException {
    List<HeldRun> runs = new ArrayList<>();
    Optional<HeldRun> run = before(job.runId(), job.id(), destination, wire);
    while (run.isPresent()) {
      runs.add(0, run.get());
      run = before(run.get().slip.job().runId(), job.id(), destination, wire);
    }
    return runs;
  }

  /** Copies a run's journal to where it waits. The copy appears whole, or not at all. */
  static void keep(Journal journal, Job job, JobDestination destination, Wire wire)
      throws IOException {
    Path place =
        destination
            .heldRuns(job.id())
            .orElseThrow()
            .resolve(ReviewClient.resumedRunId(job.runId()));
    if (Files.exists(place)) {
      return;
    }
    Path copy = Files.createDirectories(place.resolveSibling("." + Job.randomId()));
    try (Stream<Path> files = Files.list(journal.folder());
        Stream<Result> attachments = journal.results(Topic.ATTACHMENTS, wire)) {
      for (Path file : files.toList()) {
        Journal.force(Files.copy(file, copy.resolve(file.getFileName())));
      }
      for (Result proposal : attachments.filter(HeldRun::isOnlyForReview).toList()) {
        Journal.force(
            Files.write(copy.resolve(PROPOSAL), ((Result.Attachment) proposal).content()));
      }
      Files.move(copy, place, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Scratch.delete(copy);
    }
  }

  /**
   * Whether a result is the held signal or the proposal, neither of which is an output of the job.
   */
  static boolean isOnlyForReview(Result result) {
    return (result instanceof Result.SignalPart part && part.stream().equals(ReviewRequest.HELD))
        || (result instanceof Result.Attachment file && file.path().equals(ReviewRequest.PROPOSAL));
  }

  /** How many reviews a run has behind it. */
  static long reviews(StageEnd end) {
    return end.getNotes().keySet().stream()
        .filter(name -> name.endsWith("." + ReviewRequest.RESUMED))
        .count();
  }

  /** The waiting step's place in the recipe, from 1. */
  int stepNumber() {
    return IntStream.rangeClosed(1, slip.job().recipe().steps().size())
        .filter(number -> end.notes().containsKey(number + "." + ReviewRequest.CHOICES))
        .findFirst()
        .orElseThrow(() -> new UnusableRecord("the job waits at no step"));
  }

  int components() {
    return (int) choices()[0];
  }

  List<Integer> proposed() {
    return Arrays.stream(choices()).skip(1).mapToObj(number -> (int) number).toList();
  }

  /** The notes that the next run starts with. */
  Map<String, double[]> resumedNotes() {
    Map<String, double[]> notes = new TreeMap<>(end.notes());
    notes.remove(stepNumber() + "." + ReviewRequest.CHOICES);
    notes.put(stepNumber() + "." + ReviewRequest.RESUMED, new double[0]);
    return notes;
  }

  private double[] choices() {
    return requireNonNull(end.notes().get(stepNumber() + "." + ReviewRequest.CHOICES));
  }
}
