package org.eegflow.runtime.client;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.WakeupException;
import org.eegflow.runtime.Cluster;
import org.eegflow.runtime.KafkaFaults;
import org.eegflow.runtime.UnusableRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads every partition of some topics on a thread of its own, in no group, and hands on each
 * record.
 */
public final class Follower implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Follower.class);
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  private final Cluster cluster;
  private final KafkaConsumer<String, byte[]> consumer;
  private final List<TopicPartition> partitions = new ArrayList<>();
  private final Consumer<ConsumerRecord<String, byte[]>> handler;
  private final Map<TopicPartition, Long> positions = new ConcurrentHashMap<>();
  private final Thread thread = new Thread(this::follow, "eegflow-follower");
  private volatile boolean closed;

  /** Where to begin. */
  public enum From {
    START,
    NOW
  }

  /** The handler may throw {@link UnusableRecord} to pass over a record. */
  public Follower(
      Cluster cluster,
      Collection<String> topics,
      From from,
      Consumer<ConsumerRecord<String, byte[]>> handler)
      throws IOException {
    this(cluster, topics, from, Map.of(), handler);
  }

  /** With settings for its consumer. */
  public Follower(
      Cluster cluster,
      Collection<String> topics,
      From from,
      Map<String, Object> settings,
      Consumer<ConsumerRecord<String, byte[]>> handler)
      throws IOException {
    this.cluster = cluster;
    this.handler = handler;
    consumer = cluster.consumer(settings);
    try {
      for (String topic : topics) {
        List<PartitionInfo> found = consumer.partitionsFor(topic, PATIENCE);
        // A topic that was just created takes a moment to reach the brokers.
        for (int attempt = 0; found.isEmpty() && attempt < 50; attempt++) {
          LockSupport.parkNanos(Duration.ofMillis(100).toNanos());
          found = consumer.partitionsFor(topic, PATIENCE);
        }
        if (found.isEmpty()) {
          throw new IOException(
              "there is no topic "
                  + topic
                  + " at "
                  + cluster.bootstrap()
                  + "; start eegflow's services there, or check --prefix");
        }
        found.forEach(info -> partitions.add(new TopicPartition(topic, info.partition())));
      }
      consumer.assign(partitions);
      positions.putAll(
          from == From.START
              ? consumer.beginningOffsets(partitions, PATIENCE)
              : consumer.endOffsets(partitions, PATIENCE));
      positions.forEach(consumer::seek);
    } catch (IOException | KafkaException e) {
      consumer.close();
      throw e instanceof TimeoutException
          ? new IOException(
              "Kafka does not answer at "
                  + cluster.bootstrap()
                  + "; start 'eegflow serve', or check --bootstrap",
              e)
          : KafkaFaults.toIo(e);
    }
    thread.setDaemon(true);
    thread.start();
  }

  /**
   * Waits until all that was written before this call has been handled, open transactions included.
   */
  public void catchUp() throws IOException, InterruptedException {
    Map<TopicPartition, Long> ends = new HashMap<>();
    try (Admin admin = cluster.admin()) {
      admin
          .listOffsets(
              partitions.stream().collect(Collectors.toMap(p -> p, p -> OffsetSpec.latest())))
          .all()
          .get()
          .forEach((partition, end) -> ends.put(partition, end.offset()));
    } catch (ExecutionException e) {
      throw KafkaFaults.toIo(e);
    }
    Map<TopicPartition, Long> seen = Map.of();
    long deadline = 0;
    while (ends.entrySet().stream()
        .anyMatch(end -> positions.getOrDefault(end.getKey(), 0L) < end.getValue())) {
      if (!seen.equals(positions)) {
        seen = Map.copyOf(positions);
        deadline = System.nanoTime() + Duration.ofSeconds(90).toNanos();
      } else if (closed || System.nanoTime() > deadline) {
        throw new IOException(
            "cannot read to the end of "
                + partitions.get(0).topic()
                + "; check Kafka and the schema registry");
      }
      Thread.sleep(10);
    }
  }

  @Override
  public void close() {
    closed = true;
    consumer.wakeup();
  }

  private void follow() {
    try (consumer) {
      while (!closed) {
        try {
          readSome();
        } catch (WakeupException | InterruptException e) {
          return;
        } catch (RuntimeException e) {
          LOG.warn("following {}: {}", partitions.get(0).topic(), KafkaFaults.describe(e));
          Thread.sleep(1000);
          positions.forEach(consumer::seek);
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void readSome() {
    for (ConsumerRecord<String, byte[]> record : consumer.poll(Duration.ofMillis(100))) {
      try {
        handler.accept(record);
      } catch (UnusableRecord e) {
        LOG.debug("passing over a record of {}: {}", record.topic(), e.getMessage());
      }
      positions.put(new TopicPartition(record.topic(), record.partition()), record.offset() + 1);
    }
    partitions.forEach(partition -> positions.put(partition, consumer.position(partition)));
  }
}
