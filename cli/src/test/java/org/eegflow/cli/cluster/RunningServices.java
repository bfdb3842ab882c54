package org.eegflow.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import org.apache.kafka.clients.admin.Admin;
import org.eegflow.avro.JobStatus;
import org.eegflow.dsp.signal.Header;
import org.eegflow.export.ResultsFolder;
import org.eegflow.ingestion.Ingestion;
import org.eegflow.pipeline.job.Submission;
import org.eegflow.pipeline.recipe.Recipe;
import org.eegflow.pipeline.step.Service;
import org.eegflow.runtime.Cluster;
import org.eegflow.runtime.Services;
import org.eegflow.runtime.TopicSetup;
import org.eegflow.runtime.client.FeedClient;
import org.eegflow.runtime.host.Telemetry;
import org.eegflow.runtime.intake.AllowedRoots;
import org.eegflow.runtime.results.ExportSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** Every service on a cluster of the subclass's choice, started once for all its tests. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class RunningServices {
  static final String WINDOWED =
      "windows: {lengths: [10s, 30s], align: start}, spectrogram: {size: 32}";
  static final Recipe FILTERED =
      Fixtures.recipe(
          "{export: [npy], steps: [notch: {frequencies: 50}, highpass: {cutoff: 1}, reference, "
              + WINDOWED
              + "]}");
  static final Recipe CLEANED = Fixtures.recipe("{export: [npy], steps: [flat-segments]}");
  static final Duration SILENCE = Duration.ofSeconds(4);

  final Deque<AutoCloseable> open = new ArrayDeque<>();

  Path root;
  Outsider outside;

  /** Holds the cleaning service in the middle of a job, for as long as a test likes. */
  volatile Hold hold = new Hold(new CountDownLatch(1), new CountDownLatch(0));

  record Hold(CountDownLatch reached, CountDownLatch released) {}

  /** Starts a broker and a registry, and gives their addresses. */
  abstract List<String> startCluster(Path folder) throws Exception;

  @BeforeAll
  void startServices(@TempDir Path folder) throws Exception {
    root = folder;
    List<String> at = startCluster(folder);
    Cluster cluster = new Cluster(at.get(0), at.get(1), "eeg.", Map.of());
    try (Admin admin = cluster.admin()) {
      TopicSetup.ensure(admin, TopicSetup.all(cluster.topics()), 2, true);
    }
    Telemetry holding =
        new Telemetry() {
          @Override
          public void stepFinished(String step, double seconds) {
            if (step.equals("flat-segments")) {
              Hold current = hold;
              current.reached().countDown();
              await()
                  .atMost(Outsider.PATIENCE)
                  .pollDelay(Duration.ZERO)
                  .until(() -> current.released().getCount() == 0);
            }
          }
        };
    Path results = root.resolve("results");
    Services.Settings settings =
        new Services.Settings(
            new Ingestion(),
            AllowedRoots.under(List.of(Files.createDirectory(root.resolve("allowed")))),
            new ExportSession.Settings(
                ResultsFolder.forCluster(results), root.resolve("journals"), true, Duration.ZERO),
            root.resolve("scratch"),
            1,
            SILENCE,
            holding);
    Services services = new Services(cluster, settings, true);
    Map<String, String> hasty =
        Map.of("max.poll.interval.ms", "3000", "transaction.timeout.ms", "3000");
    Services cleaning =
        new Services(new Cluster(at.get(0), at.get(1), "eeg.", hasty), settings, false);
    open.push(services);
    open.push(cleaning);
    for (Service service : Service.values()) {
      (service == Service.CLEANING ? cleaning : services)
          .start(service, EnumSet.allOf(Services.Lane.class));
    }
    outside = new Outsider(cluster);
    open.push(outside);
    await().atMost(Outsider.PATIENCE).until(() -> services.isReady() && cleaning.isReady());
  }

  @AfterEach
  void letCleaningGo() {
    hold.released().countDown();
  }

  @AfterAll
  void stopAll() throws Exception {
    while (!open.isEmpty()) {
      open.pop().close();
    }
  }

  JobStatus expectAsDirect(Path file, Recipe recipe) throws Exception {
    JobStatus job = outside.publish(file, recipe);
    assertThat(job.getState()).as(job.getReason()).isEqualTo("done");
    assertThat(Fixtures.hashes(results(job)))
        .isEqualTo(Fixtures.direct(file, recipe, root.resolve("direct-" + job.getName())));
    return job;
  }

  JobStatus byPath(Path file) throws Exception {
    Submission submission = Fixtures.submission(file, FILTERED);
    outside.client.submitPath(submission, true);
    return outside.endOfRun(submission.job().runId());
  }

  FeedClient feed(String name, Recipe recipe, Header header) throws Exception {
    return new FeedClient(outside.cluster, outside.client, name, header, recipe, "tester");
  }

  long count(JobStatus job, String action) throws Exception {
    return outside.audit(job.getId()).stream()
        .filter(event -> event.getAction().equals(action))
        .count();
  }

  Path edf(String name, Header header) throws IOException {
    return Fixtures.edf(root.resolve("in"), name, header);
  }

  Path results(JobStatus job) {
    return root.resolve("results").resolve(job.getId());
  }
}
