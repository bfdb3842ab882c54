package org.eegflow.cli.cluster;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.coordinator.transaction.TransactionState;
import org.eegflow.avro.JobStatus;
import org.eegflow.dsp.signal.Header;
import org.eegflow.pipeline.Scratch;
import org.eegflow.pipeline.job.Job;
import org.eegflow.pipeline.job.Submission;
import org.eegflow.pipeline.recipe.Recipe;
import org.eegflow.pipeline.recipe.Visit;
import org.eegflow.pipeline.step.Service;
import org.eegflow.runtime.Topics;
import org.eegflow.runtime.client.FeedClient;
import org.eegflow.runtime.client.JobTable;
import org.eegflow.schemas.Topic;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/**
 * Breaks real processes while a file and a live feed pass through them, and demands each time the
 * results of a direct run, on disk and on the topics, with nothing lost and nothing twice.
 *
 * <p>By default the faults share three rounds. With {@code -Deegflow.faults.rounds=N} each fault
 * gets N rounds of its own. {@code -Deegflow.faults.seed} moves the moments at which they strike.
 */
@Tag("faults")
class FaultSuiteTest {
  private static final String STREAMING =
      "notch: {frequencies: 50}, reference, %s windows: {lengths: [2min], align: start}, band-power, spectrogram: {size: 64}";
  private static final Recipe FILE_RECIPE =
      Fixtures.recipe("{export: [npy], steps: [" + STREAMING.formatted("flat-segments,") + "]}");
  private static final Recipe FEED_RECIPE =
      Fixtures.recipe("{export: [npy], steps: [" + STREAMING.formatted("") + "]}");
  private static final Header FILE = Fixtures.header(19, 200, 2400);
  private static final Header FEED = Fixtures.header(4, 200, 600);
  private static final int FEED_CHUNK = 200;

  private final Random random = new Random(Long.getLong("eegflow.faults.seed", 1));
  private ProcessCluster cluster;
  private int rounds;
  private int poisonings;

  /** Strikes once a service has written some of the file's results, and before it has finished. */
  private record Fault(String name, Service during, Action action) {}

  private interface Action {
    void run() throws Exception;
  }

  @Test
  void everyFaultLeavesTheResultsOfADirectRun(@TempDir(cleanup = CleanupMode.ON_SUCCESS) Path root)
      throws Exception {
    try (ProcessCluster started = new ProcessCluster(root)) {
      cluster = started;
      List<List<Fault>> groups =
          List.of(
              Stream.of(Service.values())
                  .map(service -> new Fault("kill " + service.id(), service, () -> kill(service)))
                  .toList(),
              List.of(
                  new Fault("garbage on every input", Service.INGESTION, this::poison),
                  new Fault("kill the broker amid commits", Service.FILTERING, this::killBroker),
                  new Fault("stop the registry", Service.WINDOWING, this::stopRegistry)),
              List.of(
                  new Fault(
                      "scale filtering to 2 and back",
                      Service.FILTERING,
                      () -> scale(Service.FILTERING)),
                  new Fault(
                      "stall cleaning until it is fenced",
                      Service.CLEANING,
                      () -> stall(Service.CLEANING)),
                  new Fault(
                      "stall windowing until it is fenced",
                      Service.WINDOWING,
                      () -> stall(Service.WINDOWING)),
                  new Fault("make the results unwritable", Service.EXPORT, this::blockResults)));
      int each = Integer.getInteger("eegflow.faults.rounds", 0);
      for (List<Fault> group : each == 0 ? groups : List.<List<Fault>>of()) {
        round(group);
      }
      for (int pass = 0; pass < each; pass++) {
        for (Fault fault : groups.stream().flatMap(List::stream).toList()) {
          round(List.of(fault));
        }
      }
      cluster.outside.expectDeadLetters(
          cluster.outside.inputTopics(), poisonings, "Patient-Marker");
      assertThat(cluster.outside.raw(cluster.outside.cluster.topics().of(Topic.DEAD_LETTERS)))
          .hasSize(3 * poisonings * cluster.outside.inputTopics().size());
    }
  }

  private void round(List<Fault> faults) throws Exception {
    long startNanos = System.nanoTime();
    Outsider outside = cluster.outside;
    Path in = cluster.root.resolve("round" + ++rounds);
    Path file = Fixtures.edf(in, "file" + rounds, FILE);
    Path fed = Fixtures.edf(in, "feed" + rounds, FEED);
    Submission submission = Fixtures.submission(file, FILE_RECIPE);
    FeedClient feed =
        new FeedClient(
            outside.cluster, outside.client, "feed" + rounds, FEED, FEED_RECIPE, "tester");
    ExecutorService threads = Executors.newCachedThreadPool();
    try {
      List<Future<?>> strikes = new ArrayList<>();
      for (Fault fault : faults) {
        int records = 2 + random.nextInt(12);
        KafkaConsumer<String, byte[]> watcher = watcher(fault.during());
        strikes.add(threads.submit(() -> strike(fault, watcher, submission.job(), records)));
      }
      outside.client.upload(submission, false);
      // The feed runs for as long as any fault does.
      float[][] rows = Fixtures.samples(fed);
      for (int from = 0; from < rows[0].length; from += FEED_CHUNK) {
        feed.samples(rows, from, from + FEED_CHUNK);
        Thread.sleep(strikes.stream().allMatch(Future::isDone) ? 0 : 150);
      }
      feed.end("");
      for (Future<?> strike : strikes) {
        strike.get(10, TimeUnit.MINUTES);
      }
    } finally {
      threads.shutdownNow();
    }
    JobStatus fileJob = outside.endOfJob(submission.job().id());
    JobStatus feedJob = outside.endOfJob(feed.jobId());
    ExactlyOnce once = new ExactlyOnce(outside, cluster.results());
    once.expect(fileJob, file, FILE_RECIPE);
    once.expect(feedJob, fed, FEED_RECIPE);
    cluster.services.values().forEach(cluster::awaitReady);
    Scratch.delete(in);
    System.out.printf(
        Locale.ROOT,
        "round %d, %.0f s: %s%n",
        rounds,
        (System.nanoTime() - startNanos) / 1e9,
        faults.stream().map(Fault::name).collect(joining("; ")));
  }

  private Void strike(Fault fault, KafkaConsumer<String, byte[]> watcher, Job job, int records)
      throws Exception {
    try (watcher) {
      for (int seen = 0; seen < records; ) {
        for (ConsumerRecord<String, byte[]> record : watcher.poll(Duration.ofMillis(10))) {
          seen += job.id().equals(record.key()) ? 1 : 0;
        }
      }
    }
    assertThat(cluster.outside.jobs.reported(job.id()).filter(JobTable::isAtRest))
        .as("the job, as '%s' strikes", fault.name())
        .isEmpty();
    fault.action().run();
    return null;
  }

  /** Sees what a service writes before it commits. Export is at work as the spectrograms come. */
  private KafkaConsumer<String, byte[]> watcher(Service service) {
    Topics topics = cluster.outside.cluster.topics();
    List<Service> route = FILE_RECIPE.route().stream().map(Visit::service).toList();
    int index = route.indexOf(service);
    String topic =
        index >= 0 && index + 1 < route.size()
            ? topics.stage(route.get(index + 1), false)
            : topics.of(service == Service.EXPORT ? Topic.RECORDINGS : Topic.SPECTROGRAMS);
    KafkaConsumer<String, byte[]> consumer =
        cluster.outside.cluster.consumer(
            Map.of(
                "isolation.level",
                service == Service.EXPORT ? "read_committed" : "read_uncommitted"));
    List<TopicPartition> partitions =
        List.of(new TopicPartition(topic, 0), new TopicPartition(topic, 1));
    consumer.assign(partitions);
    consumer.endOffsets(partitions).forEach(consumer::seek);
    return consumer;
  }

  private void kill(Service service) throws Exception {
    cluster.services.get(service).close();
    cluster.services.get(service).start();
  }

  private void killBroker() throws Exception {
    BrokerFiles files = new BrokerFiles(cluster.root.resolve("kafka"));
    for (int kill = 0; kill < 3; kill++) {
      files.await(TransactionState.PREPARE_COMMIT, 1 + random.nextInt(10));
      cluster.broker.close();
      int before = cluster.broker.output().length();
      cluster.broker.start();
      await()
          .atMost(Outsider.PATIENCE)
          .until(() -> cluster.broker.output().substring(before).contains("ready"));
    }
  }

  /** A service that starts meanwhile knows no schema yet, so it must wait. */
  private void stopRegistry() throws Exception {
    cluster.registry.close();
    Child windowing = cluster.services.get(Service.WINDOWING);
    int before = windowing.output().length();
    kill(Service.WINDOWING);
    await()
        .atMost(Outsider.PATIENCE)
        .until(
            () ->
                windowing.output().substring(before).contains("cannot reach the schema registry"));
    cluster.registry.start();
  }

  private void poison() throws Exception {
    poisonings++;
    for (String topic : cluster.outside.inputTopics()) {
      cluster.outside.poison(topic, "Patient-Marker", "Patient-Marker");
    }
  }

  /** The first copy leaves, so that the work must move. */
  private void scale(Service service) throws Exception {
    Child first = cluster.services.put(service, cluster.service(service));
    cluster.awaitReady(cluster.services.get(service));
    first.signal("TERM");
    assertThat(first.exitStatus()).isZero();
  }

  /** It wakes once another copy has its partitions, with a transaction that it may not commit. */
  private void stall(Service service) throws Exception {
    Child stalled = cluster.services.get(service);
    stalled.signal("STOP");
    try (Child other = cluster.service(service)) {
      cluster.awaitReady(other);
      stalled.signal("CONT");
      Thread.sleep(3000);
      cluster.awaitReady(stalled);
      other.signal("TERM");
      assertThat(other.exitStatus()).isZero();
    }
  }

  private void blockResults() throws Exception {
    Child export = cluster.services.get(Service.EXPORT);
    int before = export.output().length();
    cluster.pointResultsAt(Files.writeString(cluster.root.resolve("not-a-folder"), ""));
    await()
        .atMost(Outsider.PATIENCE)
        .until(() -> export.output().substring(before).contains("\"warning\""));
    Thread.sleep(4000);
    cluster.pointResultsAt(cluster.root.resolve("volume"));
  }
}
