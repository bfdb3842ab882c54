package org.eegflow.runtime;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.eegflow.pipeline.recipe.Recipe;
import org.eegflow.pipeline.recipe.Visit;
import org.eegflow.pipeline.run.JobSource;
import org.eegflow.pipeline.step.Service;
import org.eegflow.runtime.client.JobTable;
import org.eegflow.runtime.host.Application;
import org.eegflow.runtime.host.HangWatch;
import org.eegflow.runtime.host.Host;
import org.eegflow.runtime.host.Telemetry;
import org.eegflow.runtime.intake.AllowedRoots;
import org.eegflow.runtime.intake.SubmissionWork;
import org.eegflow.runtime.observe.Health;
import org.eegflow.runtime.results.ExportSession;
import org.eegflow.runtime.results.ReviewWork;
import org.eegflow.runtime.streams.StreamsApplication;
import org.eegflow.runtime.worker.LongWork;
import org.eegflow.runtime.worker.LongWorkSession;
import org.eegflow.runtime.worker.WholeRecordingWork;
import org.eegflow.schemas.Topic;

/**
 * Some of eegflow's services in one process. Each is its own Kafka applications, as if it ran
 * alone.
 */
public final class Services implements AutoCloseable {
  private final Cluster cluster;
  private final Settings settings;
  private final JobTable jobs;
  private final HangWatch hangs;
  private final List<Application> applications = new CopyOnWriteArrayList<>();

  /**
   * What the services need beside a cluster.
   *
   * @param scratch a private folder for what can be made again from the topics
   * @param threads how many partitions each application works on at once
   * @param feedSilence how long a live feed may be silent before it is closed
   */
  public record Settings(
      JobSource source,
      AllowedRoots roots,
      ExportSession.Settings export,
      Path scratch,
      int threads,
      Duration feedSilence,
      Telemetry telemetry) {}

  /** Which recordings a process takes. */
  public enum Lane {
    FILES,
    LIVE
  }

  /**
   * The topics must exist. Ingestion needs to know every job, to tell a duplicate, and export to
   * tell a stale review.
   */
  public Services(Cluster cluster, Settings settings, boolean knowsJobs) throws IOException {
    this.cluster = cluster;
    this.settings = settings;
    hangs = new HangWatch(cluster);
    cluster.wire().waitForRegistry(true);
    jobs = knowsJobs ? JobTable.open(cluster) : JobTable.ofCancellations(cluster);
  }

  public JobTable jobs() {
    return jobs;
  }

  /** What {@link #lookForHangs} has found. */
  public HangWatch hangs() {
    return hangs;
  }

  /** Starts all of one service. */
  public void start(Service service, Set<Lane> lanes) {
    if (lanes.contains(Lane.FILES) && service == Service.INGESTION) {
      startSubmissions();
    }
    if (lanes.contains(Lane.LIVE) && service == Service.INGESTION) {
      start(StreamsApplication.forFeeds(host(service), settings.feedSilence()));
    }
    if (lanes.contains(Lane.FILES) || service == Service.EXPORT) {
      startStage(service);
    }
    if (service == Service.EXPORT) {
      Host host = host(service);
      start(
          LongWorkSession.application(
              host,
              cluster.topics().group(Topics.REVIEWS_GROUP),
              cluster.topics().of(Topic.REVIEWS),
              new ReviewWork(host, settings.export().destination())));
    }
    if (lanes.contains(Lane.LIVE) && Topics.STREAMING.contains(service)) {
      start(StreamsApplication.forStage(host(service), true));
    }
  }

  /** Starts only what files under one recipe pass through. */
  public void startRoute(Recipe recipe) {
    startSubmissions();
    startStage(Service.EXPORT);
    recipe.route().stream().skip(1).map(Visit::service).distinct().forEach(this::startStage);
  }

  public List<Application> applications() {
    return List.copyOf(applications);
  }

  public List<String> groups() {
    return applications.stream().map(Application::name).distinct().toList();
  }

  /** Looks at the topics and at its own groups. A gateway alone has none, and looks at all. */
  public void lookForHangs(Admin admin) throws IOException, InterruptedException {
    Map<String, List<String>> own = inputs();
    hangs.look(admin, own.isEmpty() ? cluster.topics().inputsByGroup() : own, System.nanoTime());
  }

  public boolean isReady() {
    return report().ready();
  }

  /** Names the applications that cannot work, and any transaction that hangs. */
  public Health.Report report() {
    Map<String, Set<String>> namesByObstacle = new TreeMap<>();
    for (Application application : applications) {
      application
          .obstacle()
          .ifPresent(
              why ->
                  namesByObstacle
                      .computeIfAbsent(why, key -> new TreeSet<>())
                      .add(application.name()));
    }
    List<String> problems = new ArrayList<>(hangs.problem().stream().toList());
    namesByObstacle.forEach((why, names) -> problems.add(String.join(", ", names) + ": " + why));
    return new Health.Report(
        !applications.isEmpty() && namesByObstacle.isEmpty() && !isHeldUp(), problems);
  }

  public boolean isAlive() {
    return applications.stream().allMatch(Application::isAlive);
  }

  @Override
  public void close() {
    cluster.wire().waitForRegistry(false);
    List<Thread> closing =
        applications.stream().map(application -> new Thread(application::close)).toList();
    closing.forEach(Thread::start);
    try {
      for (Thread thread : closing) {
        thread.join();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    jobs.close();
  }

  private Map<String, List<String>> inputs() {
    Map<String, List<String>> inputs = cluster.topics().inputsByGroup();
    inputs.keySet().retainAll(groups());
    return inputs;
  }

  /** A gateway alone never is: it must stay reachable, to show what hangs. */
  private boolean isHeldUp() {
    return inputs().values().stream()
        .flatMap(topics -> Stream.concat(topics.stream(), jobs.topics().stream()))
        .anyMatch(hangs::holdsTopic);
  }

  private void startSubmissions() {
    Host host = host(Service.INGESTION);
    startWorkers(
        host,
        cluster.topics().group(Topics.SUBMISSIONS_GROUP),
        cluster.topics().of(Topic.SUBMISSIONS),
        new SubmissionWork(host, settings.source(), settings.roots()));
  }

  private void startStage(Service service) {
    Host host = host(service);
    switch (service) {
      case EXPORT -> start(ExportSession.application(host, settings.export()));
      case CLEANING ->
          startWorkers(
              host,
              cluster.topics().group(service, false),
              cluster.topics().stage(service, false),
              new WholeRecordingWork(host));
      default -> start(StreamsApplication.forStage(host, false));
    }
  }

  private void startWorkers(Host host, String group, String topic, LongWork work) {
    for (int i = 0; i < settings.threads(); i++) {
      start(LongWorkSession.application(host, group, topic, work));
    }
  }

  /** Starts an application that is then watched and closed with the others. */
  public void start(Application application) {
    applications.add(application);
    application.start();
  }

  private Host host(Service service) {
    return new Host(
        service,
        cluster,
        jobs,
        hangs,
        settings.telemetry(),
        settings.scratch(),
        settings.threads());
  }
}
