package org.eegflow.gateway;

import io.javalin.http.Context;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.kafka.common.KafkaException;
import org.eegflow.avro.JobStatus;
import org.eegflow.runtime.Cluster;
import org.eegflow.runtime.KafkaFaults;
import org.eegflow.runtime.client.JobClient;
import org.eegflow.runtime.client.JobTable;
import org.eegflow.runtime.host.Application;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The gateway's side of the cluster. All that it holds can be read again from the topics. */
final class Backend implements Application {
  private static final Logger LOG = LoggerFactory.getLogger(Backend.class);

  /** A user who looks at the same thing again within this time adds no event. */
  private static final Duration ONE_VISIT = Duration.ofMinutes(10);

  private static final int MOST_VISITS = 10_000;

  final Cluster cluster;
  final JobTable jobs;
  final JobClient client;
  final LiveFeeds feeds;

  /** For each event stream, the jobs that have changed since it last wrote. */
  final Map<Object, Set<String>> changes = new ConcurrentHashMap<>();

  private final Map<List<String>, Instant> visits = new ConcurrentHashMap<>();

  /** A gallery asks for all its pictures at once, and they must wait for one event. */
  private final List<Object> visitLocks = Stream.generate(Object::new).limit(64).toList();

  private final Thread starter = new Thread(this::catchUp, "eegflow-gateway");
  private volatile boolean ready;
  private volatile boolean closed;

  Backend(Cluster cluster, JobTable jobs) throws IOException {
    this.cluster = cluster;
    this.jobs = jobs;
    feeds = new LiveFeeds(cluster, jobs);
    client = new JobClient(cluster);
    jobs.onChange(job -> changes.values().forEach(changed -> changed.add(job.getId())));
  }

  /** The job that a request's path names. */
  JobStatus job(Context context) {
    String id = context.pathParam("id");
    return jobs.find(id)
        .filter(job -> id.matches("[A-Za-z0-9-]+"))
        .orElseThrow(() -> new Refusal(404, "there is no job '" + id + "'"));
  }

  /**
   * Records that a user reads something of a job. If that cannot be recorded, it throws, and
   * nothing is served.
   */
  void auditRead(JobStatus job, Tokens.User user, String what)
      throws IOException, InterruptedException {
    List<String> visit = List.of(job.getId(), user.name(), what);
    synchronized (visitLocks.get(Math.floorMod(visit.hashCode(), visitLocks.size()))) {
      Instant now = Instant.now();
      if (visits.getOrDefault(visit, Instant.EPOCH).plus(ONE_VISIT).isBefore(now)) {
        client.audit(
            job,
            user.name(),
            name(),
            "results-read",
            user.name() + " read " + what,
            Map.of("what", what));
        if (visits.size() >= MOST_VISITS) {
          visits.clear();
        }
        visits.put(visit, now);
      }
    }
  }

  @Override
  public String name() {
    return "gateway";
  }

  @Override
  public void start() {
    starter.setDaemon(true);
    starter.start();
  }

  @Override
  public Optional<String> obstacle() {
    return ready && !closed
        ? Optional.empty()
        : Optional.of(closed ? "stopped" : "reading the list of jobs");
  }

  @Override
  public boolean isAlive() {
    return !closed;
  }

  /** It is in no consumer group, so no work waits for it. */
  @Override
  public double lag() {
    return 0;
  }

  @Override
  public void close() {
    closed = true;
    starter.interrupt();
    feeds.close();
    client.close();
  }

  private void catchUp() {
    try {
      while (!ready && !closed) {
        try {
          jobs.catchUp();
          ready = true;
        } catch (IOException | KafkaException e) {
          LOG.warn("waiting for the list of jobs: {}", KafkaFaults.describe(e));
          Thread.sleep(1000);
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
