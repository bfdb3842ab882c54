package org.eegflow.cli.transactions;

import static org.apache.kafka.common.internals.Topic.GROUP_METADATA_TOPIC_NAME;
import static org.apache.kafka.common.internals.Topic.TRANSACTION_STATE_TOPIC_NAME;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.function.Predicate;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteBufferDeserializer;
import org.apache.kafka.coordinator.transaction.TransactionLog;
import org.eegflow.runtime.Cluster;
import org.eegflow.runtime.KafkaFaults;
import org.eegflow.runtime.TopicSetup;

/**
 * Finds the transactions that a cluster's coordinator has ended but some partition has not, and
 * writes the markers that are missing.
 *
 * <p>Kafka's own tool can only abort. If the coordinator had committed, the producer has acted on
 * that and other partitions may show it, so an abort would lose records or have work done twice.
 */
final class Transactions {
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  private final Cluster cluster;
  private final Admin admin;

  Transactions(Cluster cluster, Admin admin) {
    this.cluster = cluster;
    this.admin = admin;
  }

  /** What is open on some topics and on the groups' offsets. It changes nothing. */
  List<Finding> find(Predicate<String> topics) throws IOException, InterruptedException {
    try {
      List<String> names = new ArrayList<>(admin.listTopics().names().get());
      names.removeIf(topics.negate());
      // Asked for by name, it is refused to a login with too few rights, and not passed over.
      names.add(GROUP_METADATA_TOPIC_NAME);
      Set<OpenTransaction> open = openOn(TopicSetup.partitions(admin, names));
      if (open.isEmpty()) {
        return List.of();
      }
      Map<OpenTransaction, CoordinatorHistory> histories = new HashMap<>();
      open.forEach(one -> histories.put(one, new CoordinatorHistory(one)));
      readLog(histories.values());
      // The log says "complete" only after the markers, so a healthy one has closed by now.
      histories.keySet().retainAll(openOn(open.stream().map(OpenTransaction::partition).toList()));
      return byTransaction(histories);
    } catch (ExecutionException | KafkaException e) {
      throw KafkaFaults.toIo(e);
    }
  }

  /** Ends a hanging transaction as its coordinator decided. With no decision, it is aborted. */
  void finish(Finding hanging) throws IOException, InterruptedException {
    try (MarkerClient markers = new MarkerClient(cluster, admin)) {
      for (OpenTransaction part : hanging.parts()) {
        markers.write(part, hanging.fate() == Fate.COMMITTED);
      }
    }
  }

  private Set<OpenTransaction> openOn(Collection<TopicPartition> partitions)
      throws ExecutionException, InterruptedException {
    Set<OpenTransaction> open = new HashSet<>();
    admin
        .describeProducers(Set.copyOf(partitions))
        .all()
        .get()
        .forEach(
            (partition, state) ->
                state.activeProducers().stream()
                    .filter(producer -> producer.currentTransactionStartOffset().isPresent())
                    .forEach(producer -> open.add(OpenTransaction.of(partition, producer))));
    return open;
  }

  /**
   * The admin client will not do: it lists only what the user may see and what is loaded just now,
   * so a transaction that is under way could pass for forgotten.
   */
  private void readLog(Collection<CoordinatorHistory> histories)
      throws IOException, InterruptedException {
    List<TopicPartition> log = TopicSetup.partitions(admin, List.of(TRANSACTION_STATE_TOPIC_NAME));
    if (log.isEmpty()) {
      throw new IOException("this cluster does not show its topic " + TRANSACTION_STATE_TOPIC_NAME);
    }
    try (KafkaConsumer<ByteBuffer, ByteBuffer> consumer =
        cluster.consumer(Map.of(), new ByteBufferDeserializer(), new ByteBufferDeserializer())) {
      consumer.assign(log);
      Map<TopicPartition, Long> ends = consumer.endOffsets(log, PATIENCE);
      long heardNanos = System.nanoTime();
      while (ends.entrySet().stream()
          .anyMatch(end -> consumer.position(end.getKey(), PATIENCE) < end.getValue())) {
        if (System.nanoTime() - heardNanos > PATIENCE.toNanos()) {
          throw new IOException("cannot read to the end of " + TRANSACTION_STATE_TOPIC_NAME);
        }
        for (ConsumerRecord<ByteBuffer, ByteBuffer> record :
            consumer.poll(Duration.ofMillis(100))) {
          heardNanos = System.nanoTime();
          TransactionLog.ReadResult read = TransactionLog.read(record.key(), record.value());
          if (read instanceof TransactionLog.TxnRecord entry) {
            histories.forEach(history -> history.add(entry.metadata()));
          } else if (!(read instanceof TransactionLog.TxnTombstone)) {
            throw new IOException(
                "this Kafka logs its transactions in a form that is too new; upgrade eegflow");
          }
        }
      }
    }
  }

  private static List<Finding> byTransaction(Map<OpenTransaction, CoordinatorHistory> histories) {
    record Key(String name, Fate fate) {}
    Map<Key, List<OpenTransaction>> parts = new HashMap<>();
    histories.forEach(
        (open, history) ->
            parts
                .computeIfAbsent(
                    new Key(history.id().orElse("producer " + open.producerId()), history.fate()),
                    key -> new ArrayList<>())
                .add(open));
    return parts.entrySet().stream()
        .map(one -> new Finding(one.getKey().name(), one.getKey().fate(), one.getValue()))
        .sorted(Comparator.comparing(Finding::name))
        .toList();
  }
}
