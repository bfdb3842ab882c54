package org.eegflow.pipeline.run;

import java.io.IOException;
import org.eegflow.pipeline.job.Submission;

/** Runs jobs to their ends, with or without Kafka. */
public interface Runner extends AutoCloseable {

  /** Starts a job, first waiting for room if enough are under way. */
  void submit(Submission submission) throws IOException, InterruptedException;

  /** Waits until the listener has heard of every job's end. */
  void awaitAll() throws IOException, InterruptedException;

  /** Stops at once. Jobs still under way leave nothing behind. */
  @Override
  void close();
}
