package org.eegflow.runtime.worker;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import org.apache.kafka.clients.consumer.CommitFailedException;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RebalanceInProgressException;
import org.eegflow.pipeline.job.Job;
import org.eegflow.runtime.Outgoing;
import org.eegflow.runtime.host.Host;
import org.jspecify.annotations.Nullable;

/**
 * A worker's place in its group: its consumer, and short transactions that only a member can
 * commit.
 */
public final class Membership implements AutoCloseable {
  private final Host host;
  private final KafkaConsumer<String, byte[]> consumer;
  private final KafkaProducer<String, byte[]> producer;

  Membership(Host host, String group, KafkaConsumer<String, byte[]> consumer) {
    this.host = host;
    this.consumer = consumer;
    // The group fences a stalled member, so the transactional id need only be unique.
    // A commit sends all that lingers.
    producer =
        host.cluster()
            .producer(Map.of("transactional.id", group + "-" + Job.randomId(), "linger.ms", 1000));
    try {
      producer.initTransactions();
    } catch (KafkaException e) {
      close();
      throw e;
    }
  }

  public KafkaConsumer<String, byte[]> consumer() {
    return consumer;
  }

  /** Whether nothing waits in a partition. The lag leaves out what lies behind a transaction. */
  public boolean isAtEnd(TopicPartition partition) {
    return consumer.currentLag(partition).orElse(1) == 0 && !host.hangs().holds(partition);
  }

  /**
   * Writes records and offsets in one transaction.
   *
   * @return false if the group changed meanwhile and nothing was written: poll, and try again if
   *     the partitions are still ours
   */
  public boolean commit(List<Outgoing> records, Map<TopicPartition, OffsetAndMetadata> offsets) {
    if (consumer.groupMetadata().generationId() <= 0) {
      return false; // the broker does not check the offsets of one who claims no generation
    }
    producer.beginTransaction();
    try {
      records.forEach(
          record -> {
            Future<?> unused = producer.send(record.toRecord());
          });
      producer.sendOffsetsToTransaction(offsets, consumer.groupMetadata());
      producer.commitTransaction();
    } catch (KafkaException e) {
      if (!isRebalance(e) && !isRebalance(e.getCause())) {
        throw e;
      }
      producer.abortTransaction();
      return false;
    }
    records.forEach(record -> host.telemetry().produced(host.service(), record.size()));
    return true;
  }

  @Override
  public void close() {
    producer.close(Duration.ofSeconds(3));
  }

  private static boolean isRebalance(@Nullable Throwable fault) {
    return fault instanceof CommitFailedException || fault instanceof RebalanceInProgressException;
  }
}
