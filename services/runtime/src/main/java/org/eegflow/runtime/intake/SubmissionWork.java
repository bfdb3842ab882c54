package org.eegflow.runtime.intake;

import java.io.IOException;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.avro.specific.SpecificRecord;
import org.eegflow.avro.FilePart;
import org.eegflow.avro.JobStatus;
import org.eegflow.avro.Origin;
import org.eegflow.avro.Receipt;
import org.eegflow.avro.Retry;
import org.eegflow.avro.SubmissionRecord;
import org.eegflow.avro.Submit;
import org.eegflow.pipeline.job.Job;
import org.eegflow.pipeline.job.Submission;
import org.eegflow.pipeline.job.Submissions;
import org.eegflow.pipeline.message.AuditEvent;
import org.eegflow.pipeline.message.Message;
import org.eegflow.pipeline.message.Outcome;
import org.eegflow.pipeline.recipe.Recipes;
import org.eegflow.pipeline.run.JobSource;
import org.eegflow.pipeline.state.JobState;
import org.eegflow.pipeline.state.StateStore;
import org.eegflow.pipeline.step.Service;
import org.eegflow.runtime.UnusableRecord;
import org.eegflow.runtime.client.JobClient;
import org.eegflow.runtime.client.JobTable;
import org.eegflow.runtime.client.Requests;
import org.eegflow.runtime.codec.ResultEncoder;
import org.eegflow.runtime.codec.Slip;
import org.eegflow.runtime.host.Host;
import org.eegflow.runtime.host.HostedVisit;
import org.eegflow.runtime.host.Outbox;
import org.eegflow.runtime.worker.LongWork;
import org.eegflow.schemas.Topic;

/**
 * The ingestion service's work: turns a submission into a job, and reads its file into the first
 * steps.
 */
public record SubmissionWork(Host host, JobSource source, AllowedRoots roots) implements LongWork {

  @Override
  public Piece classify(SpecificRecord record) {
    SubmissionRecord submission = (SubmissionRecord) record;
    return new Piece(
        Slip.checkId(submission.getRunId()), !(submission.getBody() instanceof FilePart));
  }

  @Override
  public Duration patience() {
    return Duration.ofHours(1);
  }

  @Override
  public void run(Input input, Outbox outbox) throws IOException, InterruptedException {
    try (Upload upload = new Upload(host.scratch())) {
      SubmissionRecord request = gather(input.records(), upload).orElseThrow();
      outbox.sendLast(Requests.taken(host.cluster(), request.getRunId()));
      if (request.getBody() instanceof Retry retry) {
        retry(request, retry.getJobId(), upload, input, outbox);
      } else {
        Intake intake = Intake.of(request, request.getRunId(), upload, roots);
        boolean forced = ((Submit) request.getBody()).getForce();
        intake = input.resumed() ? asBefore(intake) : intake;
        if (forced || input.resumed() || !isDuplicate(intake.job(), outbox)) {
          ingest(intake, Slip.of(intake.job(), input.time(), input.receipt()), List.of(), outbox);
        }
      }
    }
  }

  private void ingest(Intake intake, Slip slip, List<AuditEvent> events, Outbox outbox) {
    Job job = slip.job();
    try (HostedVisit visit =
        new HostedVisit(
            host, slip, job.recipe().route().get(0), new JobState(StateStore.NONE), outbox)) {
      visit.announce();
      visit.stopIfCancelled();
      events.forEach(visit.chain()::publish);
      Submission submission = intake.submission();
      if (submission != null) {
        source.read(submission, visit.chain());
      } else {
        visit.chain().publish(job.submitted());
        visit.accept(Message.End.of(Outcome.failed(intake.refusal())));
      }
    }
  }

  /** A file that is named by its path may have changed since the attempt that this one resumes. */
  private Intake asBefore(Intake intake) throws IOException, InterruptedException {
    host.jobs().catchUp();
    Job now = intake.job();
    return host.jobs()
        .ofRun(now.runId())
        .filter(begun -> !begun.getId().equals(now.id()))
        .map(
            begun ->
                new Job(
                    begun.getId(),
                    now.runId(),
                    begun.getName(),
                    now.submitter(),
                    now.recipe(),
                    now.source(),
                    now.batch()))
        .map(
            job ->
                new Intake(
                    job, null, "its file changed or went away while it was read; publish it again"))
        .orElse(intake);
  }

  private boolean isDuplicate(Job job, Outbox outbox) throws IOException, InterruptedException {
    host.jobs().catchUp();
    Optional<JobStatus> earlier =
        host.jobs()
            .reported(job.id())
            .filter(status -> JobClient.isSettled(status) || status.getRunId().equals(job.runId()));
    earlier.ifPresent(
        status ->
            note(
                status,
                job.submitter(),
                "duplicate",
                " submitted the same again, which makes no new job",
                outbox));
    return earlier.isPresent();
  }

  private void retry(
      SubmissionRecord request, String jobId, Upload upload, Input input, Outbox outbox)
      throws IOException, InterruptedException {
    host.jobs().catchUp();
    String user = Submissions.user(request.getSubmitter());
    JobStatus status =
        host.jobs()
            .reported(jobId)
            .filter(job -> job.getReceipt() != null)
            .orElseThrow(
                () ->
                    new UnusableRecord("a retry of a job that does not exist, or is a live feed"));
    if (!status.getRunId().equals(request.getRunId()) && !JobTable.isAtRest(status)) {
      note(
          status,
          user,
          "duplicate",
          " asked for a retry while the job runs, which changes nothing",
          outbox);
      return;
    }
    Receipt receipt = status.getReceipt();
    Optional<SubmissionRecord> original;
    try (PastSubmission records = new PastSubmission(host, receipt)) {
      original = gather(records, upload).filter(found -> found.getBody() instanceof Submit);
    }
    Intake intake =
        original.isPresent() ? Intake.of(original.get(), request.getRunId(), upload, roots) : null;
    if (intake == null || !intake.job().id().equals(jobId)) {
      String why =
          intake == null
              ? "its files have expired from the submissions topic; publish them again"
              : intake.submission() == null
                  ? intake.refusal()
                  : "its files have changed; publish them again";
      Job job =
          new Job(
              Slip.checkId(jobId),
              request.getRunId(),
              status.getName(),
              status.getSubmitter(),
              Recipes.unusable(),
              new Job.Source(status.getName(), "", Map.of()),
              Job.Batch.NONE);
      intake = new Intake(job, null, "cannot be retried: " + why);
    }
    AuditEvent event =
        AuditEvent.ofJob(
            Service.INGESTION,
            AuditEvent.Level.INFO,
            "retried",
            user + " asked for this run",
            Map.of("user", user));
    ingest(intake, Slip.of(intake.job(), input.time(), receipt), List.of(event), outbox);
  }

  private void note(JobStatus job, String user, String action, String what, Outbox outbox) {
    AuditEvent event =
        AuditEvent.ofJob(Service.INGESTION, AuditEvent.Level.INFO, action, user + what, Map.of());
    Origin origin = new Origin(job.getId(), job.getRunId(), job.getName(), false);
    outbox.sendLast(
        host.wire()
            .to(
                Topic.AUDIT,
                job.getId(),
                ResultEncoder.audit(origin, user, Service.INGESTION.id(), event, false)));
  }

  /** Stores the parts, and gives the record that follows them. */
  private static Optional<SubmissionRecord> gather(
      Iterator<? extends SpecificRecord> records, Upload upload) throws IOException {
    while (records.hasNext()) {
      SubmissionRecord record = (SubmissionRecord) records.next();
      if (!(record.getBody() instanceof FilePart part)) {
        return Optional.of(record);
      }
      upload.add(part);
    }
    return Optional.empty();
  }
}
