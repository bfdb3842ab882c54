package org.eegflow.runtime.results;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.eegflow.avro.JobInfo;
import org.eegflow.avro.JobStatus;
import org.eegflow.avro.Origin;
import org.eegflow.avro.ReviewDecision;
import org.eegflow.pipeline.job.Submissions;
import org.eegflow.pipeline.message.AuditEvent;
import org.eegflow.pipeline.message.Message;
import org.eegflow.pipeline.message.Outcome;
import org.eegflow.pipeline.message.Result;
import org.eegflow.pipeline.recipe.Recipe;
import org.eegflow.pipeline.recipe.Recipes;
import org.eegflow.pipeline.run.JobDestination;
import org.eegflow.pipeline.step.Service;
import org.eegflow.runtime.Outgoing;
import org.eegflow.runtime.UnusableRecord;
import org.eegflow.runtime.client.JobTable;
import org.eegflow.runtime.client.ReviewClient;
import org.eegflow.runtime.codec.ResultEncoder;
import org.eegflow.runtime.codec.Slip;
import org.eegflow.runtime.codec.StageCodec;
import org.eegflow.runtime.host.Host;
import org.eegflow.runtime.host.Outbox;
import org.eegflow.runtime.worker.LongWork;
import org.eegflow.schemas.Topic;

/**
 * The export service's answer to a decision: it sends a held signal back to the step that waits.
 */
public record ReviewWork(Host host, JobDestination destination) implements LongWork {
  @Override
  public Piece classify(SpecificRecord record) {
    ReviewDecision decision = (ReviewDecision) record;
    Stream.of(decision.getJobId(), decision.getRunId()).forEach(Slip::checkId);
    return new Piece(Slip.checkId(decision.getId()), true);
  }

  /** A decision is one record, so none is ever half sent. */
  @Override
  public Duration patience() {
    return Duration.ofHours(1);
  }

  @Override
  public void run(Input input, Outbox outbox) throws IOException, InterruptedException {
    ReviewDecision decision = (ReviewDecision) input.records().next();
    if (!input.receipt().getKey().equals(decision.getJobId())) {
      throw new UnusableRecord("a decision's key must be its job's id");
    }
    host.jobs().catchUp();
    JobStatus job =
        host.jobs()
            .reported(decision.getJobId())
            .orElseThrow(() -> new UnusableRecord("a decision about a job that does not exist"));
    boolean waits = JobTable.is(job, Outcome.State.AWAITING_REVIEW);
    // After a crash, the status is the one that this very decision has set.
    if (!input.resumed() && !(waits && job.getRunId().equals(decision.getRunId()))) {
      refuse(
          decision,
          job,
          waits
              ? "the job now awaits a later review"
              : "the job is " + job.getState() + " and awaits no review",
          outbox);
      return;
    }
    String runId = ReviewClient.resumedRunId(decision.getRunId());
    Optional<HeldRun> held = HeldRun.before(runId, job.getId(), destination, host.wire());
    if (held.isPresent() && decision.getCancel()) {
      cancel(decision, held.get(), outbox);
    } else if (held.isPresent()) {
      resume(decision, job, held.get(), outbox);
    } else if (decision.getCancel()) {
      JobStatus failed =
          JobStatus.newBuilder(job)
              .setRunId(runId)
              .setState(Outcome.State.FAILED.id())
              .setReason("cancelled by " + user(decision))
              .setUpdated(Instant.now())
              .build();
      outbox.sendLast(host.wire().to(Topic.JOBS, job.getId(), failed));
    } else {
      refuse(
          decision,
          job,
          "the held signal is missing from the results folder; put the folder back, or retry the job",
          outbox);
    }
  }

  private void resume(ReviewDecision decision, JobStatus job, HeldRun held, Outbox outbox)
      throws IOException {
    List<Integer> chosen =
        Objects.requireNonNullElse(decision.getComponents(), held.proposed()).stream()
            .distinct()
            .sorted()
            .toList();
    if (chosen.stream().anyMatch(number -> number < 1 || number > held.components())) {
      refuse(decision, job, "the components are numbered from 1 to " + held.components(), outbox);
      return;
    }
    int index = held.stepNumber() - 1;
    Slip slip = next(held, Recipes.decided(held.slip().job().recipe(), index, chosen));
    outbox.send(host.wire().to(Topic.JOBS, job.getId(), slip.running(slip.visitFrom(index), 0)));

    String what =
        chosen.equals(held.proposed()) ? "as proposed" : "in place of " + listed(held.proposed());
    AuditEvent event =
        new AuditEvent(
            Instant.now(),
            index + 1,
            slip.job().recipe().steps().get(index).name(),
            AuditEvent.Level.INFO,
            ReviewClient.REVIEWED,
            user(decision) + " chose to remove " + listed(chosen) + ", " + what,
            Map.of(
                "user",
                user(decision),
                ReviewClient.DECISION,
                decision.getId(),
                "components",
                commas(chosen),
                "proposed",
                commas(held.proposed())));
    outbox.send(audit(slip.origin(), decision, event, true));

    String topic = host.topics().stage(slip.visitFrom(index).service(), false);
    try (Stream<Result> results = held.journal().results(Topic.RECORDINGS, host.wire())) {
      results
          .filter(HeldRun::isOnlyForReview)
          .map(part -> ((Result.SignalPart) part).message())
          .filter(message -> !(message instanceof Message.End))
          .forEachOrdered(
              message -> StageCodec.encode(host.wire(), topic, slip, index, message, outbox::send));
    }
    StageCodec.encode(
        host.wire(),
        topic,
        slip,
        index,
        new Message.End(Outcome.DONE, 1, held.resumedNotes()),
        outbox::sendLast);
  }

  /** The job ends by way of export like any other, so that its files say so too. */
  private void cancel(ReviewDecision decision, HeldRun held, Outbox outbox) {
    Slip slip = next(held, held.slip().job().recipe());
    outbox.sendLast(
        host.wire()
            .to(
                Topic.JOBS,
                slip.job().id(),
                slip.running(slip.visitFrom(held.stepNumber() - 1), 0)));
    StageCodec.encode(
        host.wire(),
        host.topics().stage(Service.EXPORT, false),
        slip,
        slip.job().recipe().steps().size(),
        Message.End.of(Outcome.failed("cancelled by " + user(decision))),
        outbox::sendLast);
  }

  private void refuse(ReviewDecision decision, JobStatus job, String why, Outbox outbox) {
    AuditEvent event =
        AuditEvent.ofJob(
            Service.EXPORT,
            AuditEvent.Level.WARNING,
            ReviewClient.REFUSED,
            "the decision of " + user(decision) + " changes nothing: " + why,
            Map.of(ReviewClient.DECISION, decision.getId()));
    outbox.sendLast(
        audit(
            new Origin(job.getId(), decision.getRunId(), job.getName(), job.getLive()),
            decision,
            event,
            false));
  }

  private Outgoing audit(
      Origin origin, ReviewDecision decision, AuditEvent event, boolean counted) {
    return host.wire()
        .to(
            Topic.AUDIT,
            origin.getJobId(),
            ResultEncoder.audit(origin, user(decision), Service.EXPORT.id(), event, counted));
  }

  private static Slip next(HeldRun held, Recipe recipe) {
    JobInfo info = held.slip().info();
    return Slip.of(
        JobInfo.newBuilder(info)
            .setRunId(ReviewClient.resumedRunId(info.getRunId()))
            .setRecipe(recipe.toJson())
            .build());
  }

  private static String user(ReviewDecision decision) {
    return Submissions.user(decision.getUser());
  }

  private static String listed(List<Integer> numbers) {
    return numbers.isEmpty() ? "none" : commas(numbers).replace(",", ", ");
  }

  private static String commas(List<Integer> numbers) {
    return numbers.stream().map(String::valueOf).collect(joining(","));
  }
}
