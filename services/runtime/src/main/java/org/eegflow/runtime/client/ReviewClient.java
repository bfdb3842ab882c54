package org.eegflow.runtime.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.eegflow.avro.AuditRecord;
import org.eegflow.avro.JobStatus;
import org.eegflow.avro.ReviewDecision;
import org.eegflow.pipeline.job.Job;
import org.eegflow.pipeline.job.Sha256;
import org.eegflow.pipeline.message.AuditEvent;
import org.eegflow.runtime.Cluster;
import org.eegflow.runtime.codec.ResultDecoder;
import org.eegflow.schemas.Topic;
import org.jspecify.annotations.Nullable;

/** Sends decisions about jobs that await review, and hears what export makes of them. */
public record ReviewClient(Cluster cluster, JobClient client) {
  /** The audit action of a decision that was taken. */
  public static final String REVIEWED = "reviewed";

  /** The audit action of one that changed nothing. */
  public static final String REFUSED = "review-refused";

  /** The detail of both that holds the decision's id. */
  public static final String DECISION = "decision";

  /** The id of the run that goes on from one that waits. */
  public static String resumedRunId(String runId) {
    return Sha256.of(("resumed " + runId).getBytes(UTF_8)).substring(0, 16);
  }

  /**
   * Decides the review that a run of a job waits for.
   *
   * @param components those to remove, from 1; null accepts the proposal
   * @return the event that takes or refuses the decision; empty if export has not come to it in
   *     time
   */
  public Optional<AuditEvent> decide(
      JobStatus job,
      String runId,
      @Nullable List<Integer> components,
      String user,
      Duration patience)
      throws IOException, InterruptedException {
    String id = Job.randomId();
    BlockingQueue<AuditEvent> answer = new LinkedBlockingQueue<>();
    Follower follower =
        new Follower(
            cluster,
            List.of(cluster.topics().of(Topic.AUDIT)),
            Follower.From.NOW,
            record -> {
              if (job.getId().equals(record.key())
                  && cluster.wire().decode(record) instanceof AuditRecord audit
                  && id.equals(audit.getDetails().get(DECISION))) {
                answer.add(ResultDecoder.audit(audit));
              }
            });
    try (follower) {
      client.send(
          cluster
              .wire()
              .to(
                  Topic.REVIEWS,
                  job.getId(),
                  new ReviewDecision(id, job.getId(), runId, user, components, false)));
      return Optional.ofNullable(answer.poll(patience.toMillis(), TimeUnit.MILLISECONDS));
    }
  }
}
