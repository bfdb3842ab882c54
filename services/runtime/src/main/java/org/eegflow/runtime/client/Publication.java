package org.eegflow.runtime.client;

import java.io.IOException;
import java.util.Optional;
import org.eegflow.avro.JobStatus;
import org.eegflow.pipeline.job.Job;
import org.eegflow.pipeline.job.Submission;

/** A submission to a cluster, and the job that answers it. */
public final class Publication {
  private final Job job;
  private final JobTable jobs;
  private final boolean sent;
  private final boolean forced;
  private final String runBefore;

  /** {@link JobClient#upload} or {@link JobClient#submitPath}. */
  public interface Sender {
    void send(Submission submission, boolean force) throws IOException, InterruptedException;
  }

  /** Sends a recording, unless its job is under way or done and it is not forced. */
  public Publication(Submission submission, boolean force, Sender sender, JobTable jobs)
      throws IOException, InterruptedException {
    job = submission.job();
    this.jobs = jobs;
    forced = force;
    // A run that is only queued may never have been sent whole. Ingestion drops a duplicate.
    sent = force || jobs.reported(job.id()).filter(JobClient::isSettled).isEmpty();
    runBefore =
        jobs.reported(job.id()).filter(JobTable::isAtRest).map(JobStatus::getRunId).orElse("");
    if (sent) {
      sender.send(submission, force);
    }
  }

  public Job job() {
    return job;
  }

  /** False if the job existed already. */
  public boolean wasSent() {
    return sent;
  }

  /** The job's status once it has come to rest. */
  public Optional<JobStatus> result() {
    // A submission that ingestion refuses has a job id of its own.
    Optional<JobStatus> ours = jobs.ofRun(job.runId());
    return ours.or(() -> jobs.reported(job.id()).filter(this::standsIn)).filter(JobTable::isAtRest);
  }

  /** Another run answers a submission that was a duplicate of it. */
  private boolean standsIn(JobStatus other) {
    return !forced && (JobClient.isSettled(other) || !other.getRunId().equals(runBefore));
  }
}
