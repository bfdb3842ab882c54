package org.eegflow.cli.server;

import static org.eegflow.dsp.internal.Checks.require;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.SerializationException;
import org.eegflow.pipeline.Lines;
import org.eegflow.runtime.Cluster;
import org.eegflow.runtime.KafkaFaults;
import org.eegflow.runtime.Services;
import org.eegflow.runtime.TopicSetup;
import org.eegflow.runtime.observe.Health;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gets a process's services going on a cluster that may not be up yet, and knows how they are. */
final class Readiness implements Health {
  private static final Logger LOG = LoggerFactory.getLogger(Readiness.class);
  private static final Duration BETWEEN_LOOKS = Duration.ofSeconds(5);

  private volatile String stage = "starting";
  private volatile @Nullable Services services;

  /** Why the cluster cannot be used just now. */
  private volatile @Nullable String clusterFault;

  private boolean watchFails;

  /** Says what the process is at, until its services run. */
  void enter(String doing) {
    stage = doing;
  }

  /** Waits for the broker, the topics and the registry, however long that takes. */
  void awaitCluster(Cluster cluster, int partitions, boolean createTopics)
      throws InterruptedException {
    enter("looking for Kafka, the topics and the schema registry");
    Map<String, Map<String, String>> topics = TopicSetup.all(cluster.topics());
    patiently(
        () -> {
          try (Admin admin = cluster.admin()) {
            TopicSetup.ensure(admin, topics, partitions, createTopics);
          }
          topics.keySet().forEach(cluster.wire()::register);
          return topics;
        });
    enter("starting the services");
  }

  /** A part of starting that needs the cluster. */
  interface Attempt<T> {
    T run() throws IOException, InterruptedException;
  }

  /**
   * Tries until it works, since a cluster that has answered once may be slow or gone the next
   * moment.
   */
  <T> T patiently(Attempt<T> attempt) throws InterruptedException {
    while (true) {
      try {
        T result = attempt.run();
        clusterFault = null;
        return result;
      } catch (IOException | KafkaException e) {
        String why = KafkaFaults.describe(e);
        // A broker's name may not resolve until it has started. Any other setting will stay wrong.
        require(
            e instanceof IOException
                || e instanceof SerializationException
                || why.contains("resolvable"),
            "the Kafka client settings are wrong: %s",
            why);
        noteClusterFault(why);
        Thread.sleep(1000);
      }
    }
  }

  /** Watches over started services, and throws if one dies for good. */
  void watch(Cluster cluster, Services started, Runnable onceReady)
      throws IOException, InterruptedException {
    services = started;
    boolean announced = false;
    long lookedNanos = System.nanoTime();
    try (Admin admin = cluster.admin()) {
      while (isAlive()) {
        if (!announced && report().ready()) {
          announced = true;
          onceReady.run();
        }
        if (System.nanoTime() - lookedNanos >= BETWEEN_LOOKS.toNanos()) {
          look(admin, started);
          lookedNanos = System.nanoTime();
        }
        Thread.sleep(announced ? BETWEEN_LOOKS.toMillis() : 50);
      }
    }
    throw new IOException("a service has stopped for good; its log says why");
  }

  @Override
  public boolean isAlive() {
    Services started = services;
    return started == null || started.isAlive();
  }

  @Override
  public Report report() {
    Services started = services;
    String fault = clusterFault;
    List<String> problems = new ArrayList<>();
    if (fault != null) {
      problems.add("waiting for the cluster: " + Lines.oneLine(fault));
    }
    if (started == null) {
      return new Report(false, fault == null ? List.of(stage) : problems);
    }
    Report own = started.report();
    problems.addAll(own.problems());
    return new Report(fault == null && own.ready(), problems);
  }

  private void look(Admin admin, Services started) throws InterruptedException {
    try {
      admin.describeCluster().clusterId().get();
      clusterFault = null;
      started.lookForHangs(admin);
      watchFails = false;
    } catch (ExecutionException e) {
      started.hangs().missedLook();
      noteClusterFault(KafkaFaults.describe(e));
    } catch (IOException e) {
      started.hangs().missedLook();
      if (!watchFails) {
        LOG.warn("cannot look for hanging transactions: {}", KafkaFaults.describe(e));
      }
      watchFails = true;
    }
  }

  private void noteClusterFault(String why) {
    if (!why.equals(clusterFault)) {
      LOG.warn("waiting for the cluster: {}", why);
    }
    clusterFault = why;
  }
}
