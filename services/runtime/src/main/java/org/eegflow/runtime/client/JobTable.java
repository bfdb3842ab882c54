package org.eegflow.runtime.client;

import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.eegflow.avro.JobStatus;
import org.eegflow.avro.RequestRecord;
import org.eegflow.pipeline.Json;
import org.eegflow.pipeline.message.Outcome;
import org.eegflow.runtime.Cluster;
import org.eegflow.schemas.Topic;
import org.jspecify.annotations.Nullable;

/**
 * Where every job stands, kept up to date from the jobs and requests topics. Threads may share it.
 */
public final class JobTable implements AutoCloseable {
  private final Cluster cluster;
  private final Map<String, JobStatus> statuses = new ConcurrentHashMap<>();
  private final Map<String, JobStatus> byRun = new ConcurrentHashMap<>();
  private final Map<String, RequestRecord> requests = new ConcurrentHashMap<>();

  /** By job, the run that waits for ingestion. */
  private final Map<String, RequestRecord> queued = new ConcurrentHashMap<>();

  private final List<Consumer<JobStatus>> listeners = new CopyOnWriteArrayList<>();
  private final List<String> topics;
  private final Follower follower;

  private JobTable(Cluster cluster, Topic... topics) throws IOException {
    this.cluster = cluster;
    this.topics = Stream.of(topics).map(cluster.topics()::of).toList();
    follower = new Follower(cluster, this.topics, Follower.From.START, this::take);
  }

  /** Starts to read. Call {@link #catchUp} before relying on it. */
  public static JobTable open(Cluster cluster) throws IOException {
    return new JobTable(cluster, Topic.JOBS, Topic.REQUESTS);
  }

  /** A table that knows only of cancellations, which is all that most services need. */
  public static JobTable ofCancellations(Cluster cluster) throws IOException {
    return new JobTable(cluster, Topic.REQUESTS);
  }

  /** Those that it reads. */
  public List<String> topics() {
    return topics;
  }

  public void catchUp() throws IOException, InterruptedException {
    follower.catchUp();
  }

  /** Every job, the oldest first. */
  public List<JobStatus> all() {
    return Stream.concat(statuses.keySet().stream(), queued.keySet().stream())
        .distinct()
        .flatMap(id -> find(id).stream())
        .sorted(Comparator.comparing(JobStatus::getSubmitted).thenComparing(JobStatus::getId))
        .toList();
  }

  /** A job as users see it: queued from the moment that it was submitted. */
  public Optional<JobStatus> find(String id) {
    JobStatus status = statuses.get(id);
    RequestRecord waiting = queued.get(id);
    if (waiting == null
        || (status != null
            && (status.getRunId().equals(waiting.getRunId()) || !isAtRest(status)))) {
      return Optional.ofNullable(status);
    }
    return Optional.of(
        new JobStatus(
            id,
            waiting.getRunId(),
            waiting.getName(),
            Outcome.State.QUEUED.id(),
            "",
            waiting.getRecipe(),
            waiting.getUser(),
            waiting.getTime(),
            waiting.getTime(),
            false,
            List.of(),
            0,
            0.0,
            "",
            null));
  }

  /** A job as the services last reported it. */
  public Optional<JobStatus> reported(String id) {
    return Optional.ofNullable(statuses.get(id));
  }

  /** The last status of a run, even if its job has been run again since. */
  public Optional<JobStatus> ofRun(String runId) {
    return Optional.ofNullable(byRun.get(runId));
  }

  /** The reason to give up a run, if someone has asked for that. */
  public Optional<String> cancellation(String runId) {
    return Optional.ofNullable(requests.get(Requests.key(Requests.CANCEL, runId)))
        .map(RequestRecord::getReason);
  }

  /** The listener is called on the table's thread for every change, so it must not block. */
  public void onChange(Consumer<JobStatus> listener) {
    listeners.add(listener);
  }

  public static boolean isAtRest(JobStatus status) {
    return !is(status, Outcome.State.QUEUED) && !is(status, Outcome.State.RUNNING);
  }

  public static boolean is(JobStatus status, Outcome.State state) {
    return status.getState().equals(state.id());
  }

  /** A job as {@code jobs --json} and the API give it. */
  public static Map<String, @Nullable Object> toTree(JobStatus job) {
    return Json.object(
        "id",
        job.getId(),
        "name",
        job.getName(),
        "state",
        job.getState(),
        "reason",
        job.getReason(),
        "recipe",
        job.getRecipe(),
        "submitter",
        job.getSubmitter(),
        "submitted",
        job.getSubmitted(),
        "updated",
        job.getUpdated(),
        "live",
        job.getLive(),
        "route",
        job.getRoute(),
        "stage",
        job.getStage(),
        "progress",
        job.getProgress(),
        "batch",
        job.getBatchId());
  }

  @Override
  public void close() {
    follower.close();
  }

  private void take(ConsumerRecord<String, byte[]> record) {
    String key = Objects.requireNonNullElse(record.key(), "");
    if (record.topic().equals(cluster.topics().of(Topic.JOBS))) {
      if (record.value() == null) {
        statuses.remove(key);
      } else {
        JobStatus status = (JobStatus) cluster.wire().decode(record);
        byRun.put(status.getRunId(), status);
        statuses.put(status.getId(), status);

        changed(status.getId());
      }
    } else if (record.value() != null) {
      RequestRecord request = (RequestRecord) cluster.wire().decode(record);
      requests.put(key, request);
      if (request.getKind().equals(Requests.QUEUED)) {
        queued.put(request.getJobId(), request);
        changed(request.getJobId());
      }
    } else {
      RequestRecord taken = requests.remove(key);
      if (taken != null && queued.remove(taken.getJobId(), taken)) {
        changed(taken.getJobId());
      }
    }
  }

  private void changed(String id) {
    find(id).ifPresent(status -> listeners.forEach(listener -> listener.accept(status)));
  }
}
