package org.eegflow.runtime.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Utils;
import org.eegflow.avro.AuditRecord;
import org.eegflow.avro.JobStatus;
import org.eegflow.runtime.Cluster;
import org.eegflow.runtime.KafkaFaults;
import org.eegflow.runtime.UnusableRecord;
import org.eegflow.schemas.Topic;

/** Looks up one job's events on the audit topic, so that no reader need keep any. */
public final class AuditHistory {
  /** The latest so many are given. */
  public static final int MOST_EVENTS = 5000;

  /** How far the clocks of the services may differ from the broker's. */
  private static final Duration SKEW = Duration.ofMinutes(10);

  private static final Duration PATIENCE = Duration.ofSeconds(20);

  private AuditHistory() {}

  /** The events since the job was last submitted, in the order of the topic. */
  public static List<AuditRecord> of(JobStatus job, Cluster cluster) throws IOException {
    String topic = cluster.topics().of(Topic.AUDIT);
    Deque<AuditRecord> events = new ArrayDeque<>();
    try (KafkaConsumer<String, byte[]> consumer =
        cluster.consumer(Map.of("fetch.max.wait.ms", 10))) {
      // Where Kafka's producers put a record with this key.
      int index =
          Utils.toPositive(Utils.murmur2(job.getId().getBytes(UTF_8)))
              % consumer.partitionsFor(topic, PATIENCE).size();
      TopicPartition partition = new TopicPartition(topic, index);
      OffsetAndTimestamp first =
          consumer
              .offsetsForTimes(
                  Map.of(partition, job.getSubmitted().minus(SKEW).toEpochMilli()), PATIENCE)
              .get(partition);
      if (first == null) {
        return List.of();
      }
      long end = requireNonNull(consumer.endOffsets(List.of(partition), PATIENCE).get(partition));
      consumer.assign(List.of(partition));
      consumer.seek(partition, first.offset());
      long deadline = System.nanoTime() + PATIENCE.toNanos();
      while (consumer.position(partition, PATIENCE) < end) {
        if (System.nanoTime() > deadline) {
          throw new IOException(
              "cannot read to the end of "
                  + topic
                  + " in "
                  + PATIENCE.toSeconds()
                  + " s; check Kafka");
        }
        for (ConsumerRecord<String, byte[]> record : consumer.poll(Duration.ofMillis(20))) {
          if (job.getId().equals(record.key())) {
            decode(record, cluster).ifPresent(events::add);
          }
          if (events.size() > MOST_EVENTS) {
            events.remove();
          }
        }
      }
    } catch (KafkaException e) {
      throw KafkaFaults.toIo(e);
    }
    return List.copyOf(events);
  }

  /** Export makes the dead letter for a record that is no event. */
  private static Optional<AuditRecord> decode(
      ConsumerRecord<String, byte[]> record, Cluster cluster) {
    try {
      return Optional.of((AuditRecord) cluster.wire().decode(record));
    } catch (UnusableRecord e) {
      return Optional.empty();
    }
  }
}
