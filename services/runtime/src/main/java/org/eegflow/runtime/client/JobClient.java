package org.eegflow.runtime.client;

import static org.eegflow.dsp.internal.Checks.require;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.eegflow.avro.FilePart;
import org.eegflow.avro.JobStatus;
import org.eegflow.avro.Origin;
import org.eegflow.avro.Retry;
import org.eegflow.avro.ReviewDecision;
import org.eegflow.avro.SubmissionRecord;
import org.eegflow.avro.Submit;
import org.eegflow.formats.Recordings;
import org.eegflow.pipeline.job.Job;
import org.eegflow.pipeline.job.Sha256;
import org.eegflow.pipeline.job.Submission;
import org.eegflow.pipeline.message.AuditEvent;
import org.eegflow.pipeline.message.Chunk;
import org.eegflow.pipeline.message.Outcome;
import org.eegflow.runtime.Cluster;
import org.eegflow.runtime.KafkaFaults;
import org.eegflow.runtime.Outgoing;
import org.eegflow.runtime.codec.ResultEncoder;
import org.eegflow.schemas.Topic;

/** Submits, retries and cancels jobs on a cluster. Threads may share it. */
public final class JobClient implements AutoCloseable {
  private final Cluster cluster;
  private final KafkaProducer<String, byte[]> producer;

  public JobClient(Cluster cluster) {
    this.cluster = cluster;
    producer = cluster.producer(Map.of("max.block.ms", 30_000));
  }

  /** Whether submitting a job again would add nothing: it is under way, or done. */
  public static boolean isSettled(JobStatus status) {
    return !JobTable.is(status, Outcome.State.FAILED)
        && !JobTable.is(status, Outcome.State.SKIPPED);
  }

  /** Sends a recording's files, with their sidecars, and asks for its job. */
  public void upload(Submission submission, boolean force)
      throws IOException, InterruptedException {
    Map<String, Path> files = new TreeMap<>();
    Stream.concat(Stream.of(submission.file()), Recordings.sidecars(submission.file()).stream())
        .forEach(file -> files.put(nameOf(file), file));
    Map<String, String> named = new TreeMap<>();
    for (Map.Entry<String, Path> sidecar : submission.sidecars().entrySet()) {
      Path file = sidecar.getValue();
      Path other = files.putIfAbsent(nameOf(file), file);
      if (other != null && !Files.isSameFile(other, file)) {
        throw new FileSystemException(
            file.toString(), other.toString(), "have the same name; rename one");
      }
      named.put(sidecar.getKey(), nameOf(file));
    }
    Map<String, String> hashes = new TreeMap<>();
    for (Map.Entry<String, Path> file : files.entrySet()) {
      if (!Files.isRegularFile(file.getValue())) {
        throw new FileSystemException(
            file.getValue().toString(), null, "is not a file, or a link to one");
      }
      // The recording was hashed for its job's id. Should it have changed since, ingestion says so.
      String known =
          file.getValue().equals(submission.file()) ? submission.job().source().sha256() : "";
      hashes.put(file.getKey(), known.isEmpty() ? Sha256.of(file.getValue()) : known);
      sendFile(submission.job(), file.getKey(), file.getValue());
    }
    submit(submission, nameOf(submission.file()), hashes, named, force);
  }

  /**
   * Asks for a job on files that ingestion opens itself, which must lie under its allowed roots.
   */
  public void submitPath(Submission submission, boolean force)
      throws IOException, InterruptedException {
    Map<String, String> named = new TreeMap<>();
    submission
        .sidecars()
        .forEach((name, file) -> named.put(name, file.toAbsolutePath().toString()));
    submit(submission, submission.file().toAbsolutePath().toString(), Map.of(), named, force);
  }

  /** Runs a job again, and gives the new run's id. Throws for a job that cannot be retried. */
  public String retry(JobStatus job, String user) throws IOException, InterruptedException {
    require(
        JobTable.isAtRest(job),
        "job %s is %s; wait for it, or cancel it first",
        job.getId(),
        job.getState());
    require(
        job.getReceipt() != null, "job %s is a live feed, which cannot be run again", job.getId());
    String runId = Job.randomId();
    send(Requests.queued(cluster, job.getId(), runId, job.getName(), job.getRecipe(), user));
    send(
        cluster
            .wire()
            .to(
                Topic.SUBMISSIONS,
                job.getReceipt().getKey(),
                new SubmissionRecord(runId, user, new Retry(job.getId()))));
    return runId;
  }

  /**
   * Asks the services to give a job up. It then ends as failed; a live feed is closed, and keeps
   * its results. Gives the run's id, and throws for a job that has ended.
   */
  public String cancel(JobStatus job, String user) throws IOException, InterruptedException {
    boolean waits = JobTable.is(job, Outcome.State.AWAITING_REVIEW);
    require(waits || !JobTable.isAtRest(job), "job %s is already %s", job.getId(), job.getState());
    // Should someone decide the review just now, the run that follows is the one to give up.
    String runId = waits ? ReviewClient.resumedRunId(job.getRunId()) : job.getRunId();
    send(Requests.cancel(cluster, job.getId(), runId, user, "cancelled by " + user));
    audit(job, user, "client", "cancelled", user + " cancelled the job", Map.of());
    if (waits) {
      send(
          cluster
              .wire()
              .to(
                  Topic.REVIEWS,
                  job.getId(),
                  new ReviewDecision(
                      Job.randomId(), job.getId(), job.getRunId(), user, null, true)));
    }
    return runId;
  }

  /** Records what a user did to a job. */
  public void audit(
      JobStatus job,
      String user,
      String service,
      String action,
      String message,
      Map<String, String> details)
      throws IOException, InterruptedException {
    AuditEvent event =
        new AuditEvent(Instant.now(), 0, service, AuditEvent.Level.INFO, action, message, details);
    Origin origin = new Origin(job.getId(), job.getRunId(), job.getName(), job.getLive());
    send(
        cluster
            .wire()
            .to(
                Topic.AUDIT,
                job.getId(),
                ResultEncoder.audit(origin, user, service, event, false)));
  }

  /** Sends one record and waits until the cluster has it. */
  public void send(Outgoing record) throws IOException, InterruptedException {
    await(producer.send(record.toRecord()));
  }

  @Override
  public void close() {
    producer.close(Duration.ofSeconds(5));
  }

  private void submit(
      Submission submission,
      String file,
      Map<String, String> uploads,
      Map<String, String> named,
      boolean force)
      throws IOException, InterruptedException {
    Job job = submission.job();
    Submit submit =
        new Submit(
            file,
            uploads,
            job.recipe().toJson(),
            List.of(),
            job.name(),
            submission.recording() + 1,
            Double.isNaN(submission.rateHz()) ? null : submission.rateHz(),
            named,
            job.batch().id(),
            job.batch().size(),
            force);
    send(
        Requests.queued(
            cluster, job.id(), job.runId(), job.name(), job.recipe().name(), job.submitter()));
    send(record(job, submit));
  }

  private void sendFile(Job job, String name, Path file) throws IOException, InterruptedException {
    Deque<Future<?>> sent = new ArrayDeque<>();
    try (InputStream in = Files.newInputStream(file)) {
      long offset = 0;
      byte[] content;
      do {
        content = in.readNBytes(Chunk.MAX_BYTES);
        sent.add(
            producer.send(
                record(job, new FilePart(name, offset, ByteBuffer.wrap(content))).toRecord()));
        offset += content.length;
        if (sent.size() > 16) {
          await(sent.remove());
        }
      } while (content.length == Chunk.MAX_BYTES);
    }
    for (Future<?> part : sent) {
      await(part);
    }
  }

  private Outgoing record(Job job, Object body) {
    return cluster
        .wire()
        .to(
            Topic.SUBMISSIONS,
            job.name(),
            new SubmissionRecord(job.runId(), job.submitter(), body));
  }

  private static void await(Future<?> sent) throws IOException, InterruptedException {
    try {
      sent.get();
    } catch (ExecutionException e) {
      throw KafkaFaults.toIo(e);
    }
  }

  private static String nameOf(Path file) {
    return String.valueOf(file.getFileName());
  }
}
