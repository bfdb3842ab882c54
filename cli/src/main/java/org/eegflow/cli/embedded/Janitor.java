package org.eegflow.cli.embedded;

import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import org.eegflow.runtime.Cluster;
import org.eegflow.schemas.Topic;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Deletes what a run's own services have consumed. Each stage topic holds a copy of every
 * recording, so without this a large folder would fill the disk.
 */
public final class Janitor implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Janitor.class);

  private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();

  @SuppressWarnings("FutureReturnValueIgnored") // a sweep throws nothing
  public Janitor(Cluster cluster, Collection<String> groups) {
    timer.scheduleWithFixedDelay(() -> sweep(cluster, groups), 20, 5, TimeUnit.SECONDS);
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }

  private static void sweep(Cluster cluster, Collection<String> groups) {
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
      // The run itself still reads the audit topic.
      consumed
          .keySet()
          .removeIf(partition -> partition.topic().equals(cluster.topics().of(Topic.AUDIT)));
      admin.deleteRecords(consumed).all().get();
    } catch (ExecutionException | RuntimeException e) {
      LOG.debug("the next sweep will try again", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
