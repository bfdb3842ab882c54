package org.eegflow.runtime.results;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.eegflow.avro.AuditRecord;
import org.eegflow.pipeline.Faults;
import org.eegflow.pipeline.Scratch;
import org.eegflow.pipeline.job.Job;
import org.eegflow.pipeline.message.Outcome;
import org.eegflow.pipeline.run.JobDestination;
import org.eegflow.pipeline.run.RunListener;
import org.eegflow.runtime.Cluster;
import org.eegflow.runtime.client.Follower;
import org.eegflow.runtime.codec.ResultDecoder;

/**
 * Writes the results of some runs on someone else's cluster to a folder here, as one more
 * subscriber.
 */
public final class Subscription implements AutoCloseable {
  private final Cluster cluster;
  private final Path journals;
  private final JobDestination destination;
  private final RunListener listener;
  private final Map<String, Job> wanted = new ConcurrentHashMap<>();
  private final Map<String, Gathering> runs = new HashMap<>();
  private final Follower follower;

  /** The listener hears what the writing adds to a job's audit trail, and its end. */
  public Subscription(
      Cluster cluster, Path journals, JobDestination destination, RunListener listener)
      throws IOException {
    this.cluster = cluster;
    this.journals = journals;
    this.destination = destination;
    this.listener = listener;
    follower =
        new Follower(cluster, cluster.topics().exportInputs(), Follower.From.NOW, this::take);
  }

  /** Call it before the job is submitted. */
  public void expect(Job job) {
    wanted.put(job.runId(), job);
  }

  @Override
  public void close() {
    follower.close();
  }

  /** Ends the jobs whose last results are long overdue. */
  public synchronized void failOverdue() throws IOException {
    for (Map.Entry<String, Gathering> run : List.copyOf(runs.entrySet())) {
      Optional<Outcome> outcome = run.getValue().outcome(() -> true);
      if (outcome.isPresent()) {
        end(requireNonNull(wanted.get(run.getKey())), outcome.get());
      }
    }
  }

  private synchronized void take(ConsumerRecord<String, byte[]> record) {
    SpecificRecord decoded = cluster.wire().decode(record);
    Job job = Gathering.runOf(decoded).map(wanted::get).orElse(null);
    if (job == null) {
      return;
    }
    try {
      if (!runs.containsKey(job.runId())) {
        runs.put(job.runId(), new Gathering(journals.resolve(job.runId()), cluster.wire()));
      }
      Gathering gathering = runs.get(job.runId());
      gathering.add(record, decoded);
      if (decoded instanceof AuditRecord audit) {
        listener.audit(job, ResultDecoder.audit(audit));
      }
      Optional<Outcome> outcome = gathering.outcome(() -> false);
      if (outcome.isPresent()) {
        JobDestination.Finished finished = gathering.write(outcome.get(), destination);
        finished.events().forEach(event -> listener.audit(job, event));
        end(job, finished.outcome());
      }
    } catch (IOException e) {
      end(job, Outcome.failed("cannot write its results: " + Faults.describe(e)));
    }
  }

  private void end(Job job, Outcome outcome) {
    wanted.remove(job.runId());
    runs.remove(job.runId());
    Scratch.delete(journals.resolve(job.runId()));
    listener.ended(job, outcome);
  }
}
