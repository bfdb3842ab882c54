package org.eegflow.cli;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.admin.Admin;
import org.eegflow.avro.AuditRecord;
import org.eegflow.avro.DeadLetter;
import org.eegflow.avro.JobStatus;
import org.eegflow.cli.embedded.Janitor;
import org.eegflow.cli.embedded.OneRunCluster;
import org.eegflow.cli.embedded.TemporaryFolder;
import org.eegflow.ingestion.Ingestion;
import org.eegflow.pipeline.Faults;
import org.eegflow.pipeline.job.Job;
import org.eegflow.pipeline.job.Submission;
import org.eegflow.pipeline.message.AuditEvent;
import org.eegflow.pipeline.message.Outcome;
import org.eegflow.pipeline.recipe.Recipe;
import org.eegflow.pipeline.run.JobDestination;
import org.eegflow.pipeline.run.RunListener;
import org.eegflow.pipeline.run.Runner;
import org.eegflow.runtime.Cluster;
import org.eegflow.runtime.Services;
import org.eegflow.runtime.TopicSetup;
import org.eegflow.runtime.client.Follower;
import org.eegflow.runtime.client.JobClient;
import org.eegflow.runtime.client.JobTable;
import org.eegflow.runtime.codec.ResultDecoder;
import org.eegflow.runtime.host.Telemetry;
import org.eegflow.runtime.intake.AllowedRoots;
import org.eegflow.runtime.results.ExportSession;
import org.eegflow.runtime.results.Subscription;
import org.eegflow.schemas.Topic;

/** Runs jobs through Kafka, and follows them on its topics as any client would. */
final class KafkaRunner implements Runner, Telemetry {
  /**
   * Enough to keep every service busy, and few enough to bound their state and the broker's disk.
   */
  private static final int IN_FLIGHT = 2 + Runtime.getRuntime().availableProcessors();

  private static final int MOST_FAULTS_IN_A_ROW = 4;

  private final Closer closer = new Closer();
  private final RunListener listener;
  private final Map<String, Job> underWay = new ConcurrentHashMap<>();
  private final Map<String, Integer> faults = new ConcurrentHashMap<>();
  private final Semaphore room = new Semaphore(IN_FLIGHT);
  private Sender sender = submission -> {};
  private final List<Check> checks = new ArrayList<>();
  private volatile String fatal = "";

  private interface Sender {
    void send(Submission submission) throws IOException, InterruptedException;
  }

  private interface Check {
    void run() throws IOException, InterruptedException;
  }

  private interface Setup {
    void run(KafkaRunner runner) throws IOException, InterruptedException;
  }

  private KafkaRunner(RunListener listener) {
    this.listener = listener;
  }

  /** Starts a broker, a registry and the recipe's services, all for this run alone. */
  static Runner embedded(Recipe recipe, JobDestination results, RunListener listener)
      throws IOException, InterruptedException {
    return start(listener, runner -> runner.startEmbedded(recipe, results));
  }

  /**
   * Uses an existing cluster. If eegflow's services run there, they do the work; if not, this
   * process hosts them, on topics of its own that it deletes afterwards.
   */
  static Runner external(
      ClusterOptions options, Recipe recipe, JobDestination results, RunListener listener)
      throws IOException, InterruptedException {
    return start(listener, runner -> runner.startExternal(options, recipe, results));
  }

  private static Runner start(RunListener listener, Setup setup)
      throws IOException, InterruptedException {
    KafkaRunner runner = new KafkaRunner(listener);
    try {
      setup.run(runner);
      return runner;
    } catch (IOException | InterruptedException | RuntimeException e) {
      runner.close();
      throw e;
    }
  }

  @Override
  public void submit(Submission submission) throws IOException, InterruptedException {
    acquire(1);
    underWay.put(submission.job().runId(), submission.job());
    sender.send(submission);
  }

  @Override
  public void awaitAll() throws IOException, InterruptedException {
    acquire(IN_FLIGHT);
    room.release(IN_FLIGHT);
  }

  @Override
  public void restarted(String application, String fault) {
    if (faults.merge(application, 1, Integer::sum) >= MOST_FAULTS_IN_A_ROW) {
      fatal = application + " keeps failing: " + fault;
    }
  }

  @Override
  public void close() {
    closer.close();
  }

  private void startEmbedded(Recipe recipe, JobDestination results)
      throws IOException, InterruptedException {
    Path folder = closer.add(TemporaryFolder.create()).path();
    Cluster cluster = closer.add(new OneRunCluster(folder, reason -> fatal = reason)).cluster();
    Services services = host(cluster, recipe, results, folder);
    // The run itself still reads the audit topic.
    Predicate<String> swept = topic -> !topic.equals(cluster.topics().of(Topic.AUDIT));
    closer.add(new Janitor(cluster, services.groups(), swept, Duration.ofSeconds(10)));
  }

  private void startExternal(ClusterOptions options, Recipe recipe, JobDestination results)
      throws IOException, InterruptedException {
    Path folder = closer.add(TemporaryFolder.create()).path();
    Cluster shared = options.cluster();
    Admin admin = closer.add(shared.admin());
    ServicePresence theirs = new ServicePresence(admin, shared, recipe);
    if (theirs.takesSubmissions()) {
      subscribe(shared, results, folder);
      checks.add(theirs::check);
    } else {
      Cluster own = options.cluster(shared.topics().prefix() + "run-" + Job.randomId() + ".");
      own.wire().register(own.topics().of(Topic.SUBMISSIONS));
      closer.add(
          () -> admin.deleteTopics(TopicSetup.forRoute(own.topics(), recipe).keySet()).all().get());
      host(own, recipe, results, folder);
      checks.add(new ServicePresence(admin, own, recipe)::check);
    }
  }

  private Services host(Cluster cluster, Recipe recipe, JobDestination results, Path folder)
      throws IOException, InterruptedException {
    int threads = Math.max(1, Math.min(4, Runtime.getRuntime().availableProcessors() / 4));
    try (Admin admin = cluster.admin()) {
      TopicSetup.ensure(
          admin,
          TopicSetup.forRoute(cluster.topics(), recipe),
          threads == 1 ? 1 : 2 * threads,
          true);
    }
    Set<Path> submitted = ConcurrentHashMap.newKeySet();
    ExportSession.Settings export =
        new ExportSession.Settings(results, folder.resolve("journals"), false, Duration.ZERO);
    Services services =
        closer.add(
            new Services(
                cluster,
                new Services.Settings(
                    new Ingestion(),
                    AllowedRoots.only(
                        file -> submitted.contains(file.toAbsolutePath().normalize())),
                    export,
                    folder,
                    threads,
                    Duration.ZERO,
                    this),
                true));
    services.startRoute(recipe);
    services.jobs().onChange(this::showProgress);
    checks.add(
        () -> {
          if (!services.isAlive()) {
            throw new IOException(
                "a service of this run has stopped; --direct runs with no broker");
          }
        });
    closer.add(
        new Follower(
            cluster,
            List.of(cluster.topics().of(Topic.AUDIT), cluster.topics().of(Topic.DEAD_LETTERS)),
            Follower.From.START,
            record -> hear(cluster.wire().decode(record))));
    JobClient client = closer.add(new JobClient(cluster));
    sender =
        submission -> {
          submission.files().forEach(file -> submitted.add(file.toAbsolutePath().normalize()));
          client.submitPath(submission, true);
        };
    return services;
  }

  private void subscribe(Cluster cluster, JobDestination results, Path folder) throws IOException {
    RunListener heard =
        new RunListener() {
          @Override
          public void progress(Job job, double share) {
            listener.progress(job, share);
          }

          @Override
          public void audit(Job job, AuditEvent event) {
            listener.audit(job, event);
          }

          @Override
          public void ended(Job job, Outcome outcome) {
            end(job, outcome);
          }
        };
    Subscription subscription = closer.add(new Subscription(cluster, folder, results, heard));
    closer.add(JobTable.open(cluster)).onChange(this::showProgress);
    checks.add(subscription::failOverdue);
    JobClient client = closer.add(new JobClient(cluster));
    sender =
        submission -> {
          subscription.expect(submission.job());
          try {
            client.upload(submission, true);
          } catch (FileSystemException e) {
            end(submission.job(), Outcome.failed(Faults.describe(e)));
          }
        };
  }

  private void acquire(int places) throws IOException, InterruptedException {
    while (!room.tryAcquire(places, 500, TimeUnit.MILLISECONDS)) {
      if (!fatal.isEmpty()) {
        throw new IOException(fatal + "; --direct runs with no broker");
      }
      for (Check check : checks) {
        check.run();
      }
    }
  }

  private void showProgress(JobStatus status) {
    Job job = underWay.get(status.getRunId());
    if (job != null && !JobTable.isAtRest(status)) {
      listener.progress(job, status.getProgress());
    }
  }

  private void hear(SpecificRecord record) {
    if (record instanceof DeadLetter letter) {
      fatal =
          letter.getService() + " could not use a record of this run (" + letter.getReason() + ")";
    } else {
      hearAudit((AuditRecord) record);
    }
  }

  private void hearAudit(AuditRecord record) {
    Job job = underWay.get(record.getOrigin().getRunId());
    if (job != null) {
      AuditEvent event = ResultDecoder.audit(record);
      listener.audit(job, event);
      if (event.action().equals(AuditEvent.ENDED)) {
        end(job, event.outcome());
      }
    }
  }

  private void end(Job job, Outcome outcome) {
    if (underWay.remove(job.runId()) != null) {
      faults.clear();
      listener.ended(job, outcome);
      room.release();
    }
  }
}
