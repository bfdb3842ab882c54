package org.eegflow.pipeline.run;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.eegflow.dsp.internal.Parallel;
import org.eegflow.pipeline.Faults;
import org.eegflow.pipeline.job.Job;
import org.eegflow.pipeline.job.Submission;
import org.eegflow.pipeline.message.AuditEvent;
import org.eegflow.pipeline.message.Chunk;
import org.eegflow.pipeline.message.Message;
import org.eegflow.pipeline.message.Outcome;
import org.eegflow.pipeline.message.Result;

/** Runs jobs with no broker: one on each core, each as a single chain. */
public final class DirectRunner implements Runner {
  private final JobSource source;
  private final JobDestination destination;
  private final RunListener listener;
  private final int cores = Runtime.getRuntime().availableProcessors();
  private final Semaphore room = new Semaphore(cores + 1);
  private final ExecutorService threads = Executors.newFixedThreadPool(cores);
  private volatile boolean closed;

  public DirectRunner(JobSource source, JobDestination destination, RunListener listener) {
    this.source = source;
    this.destination = destination;
    this.listener = listener;
  }

  @Override
  public void submit(Submission submission) throws InterruptedException {
    room.acquire();
    threads.execute(
        () -> {
          try {
            Parallel.occupyCore(() -> listener.ended(submission.job(), run(submission)));
          } catch (CancellationException e) {
            // The runner was closed, so nobody listens any more.
          } finally {
            room.release();
          }
        });
  }

  @Override
  public void awaitAll() throws InterruptedException {
    room.acquire(cores + 1);
    room.release(cores + 1);
  }

  @Override
  public void close() {
    closed = true;
    threads.shutdown();
    try {
      threads.awaitTermination(5, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private Outcome run(Submission submission) {
    Job job = submission.job();
    try (JobDestination.Collector collector = destination.open(job)) {
      Output output = new Output(job, collector);
      try (Chain chain =
          Chain.unsaved(job, job.recipe().inOneVisit(), output::publish, output::pass)) {
        source.read(submission, chain);
      } catch (UncheckedIOException e) {
        output.outcome = Outcome.failed("cannot write its results: " + Faults.describe(e));
      }
      JobDestination.Finished finished = collector.finish(output.outcome);
      finished.events().forEach(event -> listener.audit(job, event));
      return finished.outcome();
    } catch (CancellationException e) {
      throw e;
    } catch (IOException | RuntimeException | Error e) {
      return Outcome.failed(Faults.describe(e));
    }
  }

  /** The far end of one job's chain. */
  private final class Output {
    private final Job job;
    private final JobDestination.Collector collector;
    private long samples = 1;
    private Outcome outcome = Outcome.failed("the recording did not reach its end");

    Output(Job job, JobDestination.Collector collector) {
      this.job = job;
      this.collector = collector;
    }

    void publish(Result result) {
      stopIfClosed();
      try {
        collector.accept(result);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      if (result instanceof AuditEvent event) {
        listener.audit(job, event);
      }
    }

    void pass(Message message) {
      stopIfClosed();
      if (message instanceof Message.Start start) {
        samples = start.header().samples();
      } else if (message instanceof Chunk chunk) {
        listener.progress(job, (double) chunk.end() / samples);
      } else if (message instanceof Message.End end) {
        outcome = end.outcome();
      }
    }

    private void stopIfClosed() {
      if (closed) {
        throw new CancellationException();
      }
    }
  }
}
