package org.eegflow.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.coordinator.transaction.TransactionState;
import org.eegflow.cli.Main;
import org.eegflow.dsp.SharedData;
import org.eegflow.dsp.signal.Header;
import org.eegflow.pipeline.job.Submission;
import org.eegflow.pipeline.recipe.Recipe;
import org.eegflow.pipeline.recipe.Recipes;
import org.eegflow.runtime.Cluster;
import org.eegflow.runtime.TopicSetup;
import org.eegflow.runtime.client.FeedClient;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/**
 * Kills {@code serve} again and again while real recordings and two feeds pass through it.
 *
 * <p>{@code -Deegflow.faults.kills} says how often, and {@code -Deegflow.faults.seed} when.
 */
@Tag("faults")
class ServeCrashTest {
  private static final int KILLS = Integer.getInteger("eegflow.faults.kills", 6);
  private static final Recipe FILE_RECIPE =
      Recipes.load("spectrogram", List.of("windows.lengths=[30s]", "export=npy"));
  private static final Recipe FEED_RECIPE =
      Fixtures.recipe(
          "{export: [npy], steps: [notch: {frequencies: 50}, reference, windows: {lengths: [1min], align: start}, band-power, spectrogram: {size: 64}]}");
  private static final Header FEED = Fixtures.header(4, 200, 120 * (KILLS + 10));
  private static final int FEED_CHUNK = 100;
  private static final String HEALED = "but hangs on";

  private final Random random = new Random(Long.getLong("eegflow.faults.seed", 1));
  private final Map<String, Path> files = new LinkedHashMap<>();
  private final List<Double> secondsToReady = new ArrayList<>();
  private final List<Moment> toCome = new ArrayList<>();
  private int kills;
  private int amidCommits;
  private int healings;
  private volatile boolean killing = true;

  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  Path root;

  private int port;
  private BrokerFiles broker;

  private enum Moment {
    /** Between the coordinator's decision and its last marker. */
    AMID_A_COMMIT,
    IN_AN_OPEN_TRANSACTION,
    /** Soon after an upload, and once more before it is ready again. */
    WHILE_IT_STARTS,
    /** After a commit, whose markers some partitions then lack, as under 0.1.0. */
    LOSING_MARKERS
  }

  @Test
  void killedAtAnyMomentItComesBackAndGivesTheResultsOfADirectRun() throws Exception {
    List<Path> recordings;
    try (Stream<Path> all = Files.list(SharedData.path("real-eeg"))) {
      recordings = all.filter(file -> file.toString().endsWith(".edf")).sorted().toList();
    }
    Iterator<Integer> ports = Child.freePorts();
    port = ports.next();
    int kafka = ports.next();
    int registry = ports.next();
    broker = new BrokerFiles(root.resolve("data/kafka"));
    Cluster cluster =
        new Cluster("127.0.0.1:" + kafka, "http://127.0.0.1:" + registry, "eeg.", Map.of());
    Map<String, String> environment =
        Map.of(
            "EEGFLOW_PORT", "" + port,
            "EEGFLOW_KAFKA_PORT", "" + kafka,
            "EEGFLOW_REGISTRY_PORT", "" + registry,
            "EEGFLOW_DATA", root.resolve("data").toString());
    ExecutorService beds = Executors.newCachedThreadPool();
    try (Child serve = new Child(root.resolve("serve.log"), environment, Main.class, "serve")) {
      // The first kill meets a folder that is still being made.
      Thread.sleep(random.nextInt(6000));
      serve.close();
      serve.start();
      awaitReady();
      assertThat(Child.get(port, "/metrics").orElseThrow())
          .as("the groups that recovery clears, and that are watched for hangs")
          .contains(
              cluster.topics().inputsByGroup().keySet().stream()
                  .map(group -> "eegflow_ready{group=\"" + group + "\"}")
                  .toList());
      TopicSetup.all(cluster.topics()).keySet().forEach(cluster.wire()::register);
      cluster.wire().waitForRegistry(true);
      try (Outsider outside = new Outsider(cluster)) {
        Map<Path, Future<String>> feeds = new LinkedHashMap<>();
        for (String name : List.of("bed-1", "bed-2")) {
          Path file = Fixtures.edf(root.resolve("in"), name, FEED);
          feeds.put(file, beds.submit(() -> feed(outside, name, file)));
        }
        // A kill can come a moment too late for the state that it aims at.
        while (kills < KILLS || amidCommits == 0 || healings == 0) {
          assertThat(kills).as("kills, to meet each state once").isLessThan(KILLS + 10);
          publish(outside, recordings.get(random.nextInt(recordings.size())));
          publish(outside, recordings.get(random.nextInt(recordings.size())));
          crash(serve, nextMoment());
        }
        assertThat(feeds.values()).as("the feeds, at the last kill").noneMatch(Future::isDone);
        killing = false;
        for (Map.Entry<Path, Future<String>> feed : feeds.entrySet()) {
          files.put(feed.getValue().get(), feed.getKey());
        }
        report(expectEveryResultOnce(outside));
      }
    } finally {
      beds.shutdownNow();
    }
  }

  private Moment nextMoment() {
    if (kills >= KILLS) {
      return amidCommits == 0 ? Moment.AMID_A_COMMIT : Moment.LOSING_MARKERS;
    } else if (toCome.isEmpty()) {
      toCome.addAll(List.of(Moment.values()));
      toCome.add(Moment.AMID_A_COMMIT);
      Collections.shuffle(toCome, random);
    }
    return toCome.remove(0);
  }

  private void crash(Child serve, Moment moment) throws Exception {
    int times = 1 + random.nextInt(20);
    switch (moment) {
      case AMID_A_COMMIT -> broker.await(TransactionState.PREPARE_COMMIT, times);
      case IN_AN_OPEN_TRANSACTION -> broker.await(TransactionState.ONGOING, times);
      case LOSING_MARKERS -> broker.await(TransactionState.COMPLETE_COMMIT, times);
      case WHILE_IT_STARTS -> Thread.sleep(random.nextInt(2000));
    }
    kill(serve);
    int logged = serve.output().length();
    if (moment == Moment.LOSING_MARKERS) {
      Random which = new Random(random.nextLong());
      for (TopicPartition partition : broker.endingInMarkers()) {
        if (which.nextBoolean()) {
          broker.dropLast(partition);
        }
      }
    } else if (moment == Moment.WHILE_IT_STARTS) {
      serve.start();
      Thread.sleep(random.nextInt(8000));
      kill(serve);
    }
    serve.start();
    secondsToReady.add(awaitReady());
    String log = serve.output().substring(logged);
    if (moment == Moment.LOSING_MARKERS) {
      healings += log.contains(HEALED) ? 1 : 0;
    } else {
      assertThat(log).as("the log after a kill, which must lose no marker").doesNotContain(HEALED);
    }
  }

  private void kill(Child serve) throws IOException {
    serve.close();
    kills++;
    amidCommits += broker.isAmidCommit() ? 1 : 0;
  }

  private double awaitReady() {
    long startNanos = System.nanoTime();
    await("ready after " + kills + " kills; see " + root)
        .atMost(Outsider.PATIENCE)
        .pollInterval(Duration.ofMillis(100))
        .until(() -> Child.get(port, "/health/ready").isPresent());
    return (System.nanoTime() - startNanos) / 1e9;
  }

  private void publish(Outsider outside, Path recording) throws Exception {
    Path copy = Files.copy(recording, root.resolve("in/file" + files.size() + ".edf"));
    Submission submission = Fixtures.submission(copy, FILE_RECIPE);
    outside.client.upload(submission, false);
    files.put(submission.job().id(), copy);
  }

  /** Sends ten chunks a second for as long as the kills go on, and gives the job's id. */
  private String feed(Outsider outside, String name, Path file) throws Exception {
    FeedClient feed = new FeedClient(outside.cluster, outside.client, name, FEED, FEED_RECIPE, "t");
    float[][] rows = Fixtures.samples(file);
    for (int from = 0; from < rows[0].length; ) {
      int to = Math.min(rows[0].length, from + (killing ? FEED_CHUNK : 100 * FEED_CHUNK));
      feed.samples(rows, from, to);
      from = to;
      Thread.sleep(killing ? 100 : 0);
    }
    feed.end("");
    return feed.jobId();
  }

  private int expectEveryResultOnce(Outsider outside) throws Exception {
    files.keySet().forEach(outside::endOfJob);
    assertThat(outside.jobs.all()).hasSameSizeAs(files.keySet());
    ExactlyOnce once = new ExactlyOnce(outside, root.resolve("data/results"));
    int pictures = 0;
    for (Map.Entry<String, Path> file : files.entrySet()) {
      var job = outside.endOfJob(file.getKey());
      pictures += once.expect(job, file.getValue(), job.getLive() ? FEED_RECIPE : FILE_RECIPE);
    }
    return pictures;
  }

  private void report(int pictures) {
    Collections.sort(secondsToReady);
    System.out.printf(
        Locale.ROOT,
        "%d kills, %d amid a commit, %d with lost markers; %d jobs and %d pictures as in a direct run;"
            + " ready after %.1f s (median), %.1f s at most%n",
        kills,
        amidCommits,
        healings,
        files.size(),
        pictures,
        secondsToReady.get(secondsToReady.size() / 2),
        secondsToReady.get(secondsToReady.size() - 1));
  }
}
