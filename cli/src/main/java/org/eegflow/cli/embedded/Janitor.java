package org.eegflow.cli.embedded;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import org.eegflow.runtime.Cluster;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Deletes what services have consumed from an embedded broker. Each stage topic holds a copy of
 * every recording, so without this a large folder or a few feeds would fill the disk.
 */
public final class Janitor implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Janitor.class);

  private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();

  /** Sweeps the chosen topics of some groups, each of which must be its topic's only reader. */
  @SuppressWarnings("FutureReturnValueIgnored") // a sweep throws nothing
  public Janitor(
      Cluster cluster, Collection<String> groups, Predicate<String> topics, Duration every) {
    timer.scheduleWithFixedDelay(
        () -> sweep(cluster, groups, topics),
        every.toMillis(),
        every.toMillis(),
        TimeUnit.MILLISECONDS);
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }

  private static void sweep(Cluster cluster, Collection<String> groups, Predicate<String> topics) {
    Map<TopicPartition, RecordsToDelete> consumed = new HashMap<>();
    try (Admin admin = cluster.admin()) {
      for (String group : groups) {
        admin
            .listConsumerGroupOffsets(group)
            .partitionsToOffsetAndMetadata()
            .get()
            .forEach(
                (partition, committed) ->
                    consumed.put(partition, RecordsToDelete.beforeOffset(committed.offset())));
      }
      consumed.keySet().removeIf(partition -> !topics.test(partition.topic()));
      admin.deleteRecords(consumed).all().get();
    } catch (ExecutionException | RuntimeException e) {
      LOG.debug("the next sweep will try again", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
