package org.eegflow.runtime.results;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.eegflow.dsp.signal.Gap;
import org.eegflow.dsp.signal.Header;
import org.eegflow.pipeline.job.Job;
import org.eegflow.pipeline.message.Message;
import org.eegflow.pipeline.message.Outcome;
import org.eegflow.pipeline.message.Result;
import org.eegflow.pipeline.run.JobDestination;
import org.eegflow.runtime.Topics;
import org.eegflow.runtime.Wire;
import org.eegflow.schemas.Topic;

/**
 * Plays a whole run's journal, after those of the runs that it resumes, into a destination, as a
 * direct run would have fed it.
 */
final class JournalReplay {
  private JournalReplay() {}

  static JobDestination.Finished run(
      Journal journal, Wire wire, Job job, Outcome arrived, JobDestination destination)
      throws IOException {
    List<HeldRun> earlier = HeldRun.allBefore(job, destination, wire);
    Outcome outcome = arrived;
    if (outcome.state() != Outcome.State.FAILED
        && earlier.size() < HeldRun.reviews(journal.end(wire))) {
      outcome =
          Outcome.failed(
              "its results from before the review are missing from the results folder; retry it");
    } else if (outcome.state() == Outcome.State.AWAITING_REVIEW
        && destination.heldRuns(job.id()).isPresent()) {
      HeldRun.keep(journal, job, destination, wire);
    }
    // Runs that a review joins are one run in the files, under the id of the first.
    String runId = earlier.isEmpty() ? job.runId() : earlier.get(0).slip().job().runId();
    try (JobDestination.Collector collector =
        destination.open(
            new Job(
                job.id(),
                runId,
                job.name(),
                job.submitter(),
                job.recipe(),
                job.source(),
                job.batch()))) {
      Map<String, Header> ended =
          job.isLive() && outcome.isDone() ? endedHeaders(journal, wire) : Map.of();
      for (Journal part :
          Stream.concat(earlier.stream().map(HeldRun::journal), Stream.of(journal)).toList()) {
        for (Topic topic : outcome.isDone() ? Topics.RESULTS : List.of(Topic.AUDIT)) {
          try (Stream<Result> results = part.results(topic, wire)) {
            for (Iterator<Result> each = results.iterator(); each.hasNext(); ) {
              Result result = each.next();
              if (!HeldRun.isOnlyForReview(result)) {
                collector.accept(withKnownLength(result, ended));
              }
            }
          }
        }
      }
      return collector.finish(outcome);
    } catch (UncheckedIOException e) {
      throw requireNonNull(e.getCause());
    }
  }

  /** A live feed's headers were sent before its length and gaps were known. */
  private static Map<String, Header> endedHeaders(Journal journal, Wire wire) throws IOException {
    Map<String, Header> headers = new HashMap<>();
    Map<String, List<Gap>> gaps = new HashMap<>();
    try (Stream<Result> results = journal.results(Topic.RECORDINGS, wire)) {
      results
          .map(Result.SignalPart.class::cast)
          .forEachOrdered(
              part -> {
                List<Gap> own = gaps.computeIfAbsent(part.stream(), stream -> new ArrayList<>());
                if (part.message() instanceof Message.Start start) {
                  headers.put(part.stream(), start.header());
                } else if (part.message() instanceof Message.Break pause
                    && pause.gap().sample() > 0) {
                  own.add(pause.gap());
                } else if (part.message() instanceof Message.End end) {
                  headers.computeIfPresent(
                      part.stream(),
                      (stream, header) -> header.edit().samples(end.samples()).gaps(own).build());
                }
              });
    }
    return headers;
  }

  private static Result withKnownLength(Result result, Map<String, Header> ended) {
    return result instanceof Result.SignalPart part
            && part.message() instanceof Message.Start
            && ended.containsKey(part.stream())
        ? new Result.SignalPart(part.stream(), new Message.Start(ended.get(part.stream())))
        : result;
  }
}
