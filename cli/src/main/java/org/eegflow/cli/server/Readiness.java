package org.eegflow.cli.server;

import static org.eegflow.dsp.internal.Checks.require;

import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.SerializationException;
import org.eegflow.runtime.Cluster;
import org.eegflow.runtime.KafkaFaults;
import org.eegflow.runtime.Services;
import org.eegflow.runtime.TopicSetup;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gets a process's services going on a cluster that may not be up yet, and knows how they are. */
final class Readiness {
  private static final Logger LOG = LoggerFactory.getLogger(Readiness.class);

  private final Cluster cluster;
  private volatile @Nullable Services services;
  private volatile boolean brokerAnswers = true;

  Readiness(Cluster cluster) {
    this.cluster = cluster;
  }

  /** Waits for the broker, the topics and the registry, however long that takes. */
  void awaitCluster(int partitions, boolean createTopics) throws InterruptedException {
    Map<String, Map<String, String>> topics = TopicSetup.all(cluster.topics());
    patiently(
        () -> {
          try (Admin admin = cluster.admin()) {
            TopicSetup.ensure(admin, topics, partitions, createTopics);
          }
          topics.keySet().forEach(cluster.wire()::register);
          return topics;
        });
  }

  /** A part of starting that needs the cluster. */
  interface Attempt<T> {
    T run() throws IOException, InterruptedException;
  }

  /**
   * Tries until it works, since a cluster that has answered once may be slow or gone the next
   * moment.
   */
  static <T> T patiently(Attempt<T> attempt) throws InterruptedException {
    String reported = "";
    while (true) {
      try {
        return attempt.run();
      } catch (IOException | KafkaException e) {
        String why = KafkaFaults.describe(e);
        // A broker's name may not resolve until it has started. Any other setting will stay wrong.
        require(
            e instanceof IOException
                || e instanceof SerializationException
                || why.contains("resolvable"),
            "the Kafka client settings are wrong: %s",
            why);
        if (!why.equals(reported)) {
          LOG.warn("waiting for the cluster: {}", why);
        }
        reported = why;
        Thread.sleep(1000);
      }
    }
  }

  /** Watches over started services, and throws if one dies for good. */
  void watch(Services started, Runnable onceReady) throws IOException, InterruptedException {
    services = started;
    while (!isReady() && isAlive()) {
      Thread.sleep(50);
    }
    onceReady.run();
    try (Admin admin = cluster.admin()) {
      while (isAlive()) {
        Thread.sleep(5000);
        try {
          admin.describeCluster().clusterId().get();
          brokerAnswers = true;
        } catch (ExecutionException e) {
          brokerAnswers = false;
        }
      }
    }
    throw new IOException("a service has stopped for good; its log says why");
  }

  boolean isAlive() {
    Services started = services;
    return started == null || started.isAlive();
  }

  boolean isReady() {
    Services started = services;
    return started != null && brokerAnswers && started.isReady();
  }
}
