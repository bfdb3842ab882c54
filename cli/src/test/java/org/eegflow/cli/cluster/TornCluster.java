package org.eegflow.cli.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.awaitility.Awaitility;
import org.eegflow.cli.embedded.EmbeddedBroker;
import org.eegflow.runtime.Cluster;
import org.eegflow.runtime.TopicSetup;
import org.eegflow.runtime.client.Follower;

/** A broker with eegflow's topics, which can be restarted without its last writes. */
final class TornCluster implements AutoCloseable {
  static final TopicPartition JOBS = new TopicPartition("eeg.jobs", 0);
  static final TopicPartition AUDIT = new TopicPartition("eeg.audit", 0);
  static final TopicPartition OFFSETS = new TopicPartition("__consumer_offsets", 0);

  /** The group's offset in this partition is part of {@link #commit}. */
  static final TopicPartition INPUT = new TopicPartition("eeg.stage.export", 0);

  static final String GROUP = "eeg.export";

  final Cluster cluster;
  final Admin admin;

  private final Path folder;
  private final int port = Child.freePorts().next();
  private EmbeddedBroker broker;

  TornCluster(Path folder) throws Exception {
    this.folder = folder;
    broker = new EmbeddedBroker(folder, port, Map.of());
    cluster = new Cluster(broker.bootstrap(), "http://127.0.0.1:1", "eeg.", Map.of());
    admin = cluster.admin();
    TopicSetup.ensure(admin, TopicSetup.all(cluster.topics()), 1, true);
  }

  /** Begins a transaction that writes its id to some partitions, and takes long to time out. */
  KafkaProducer<String, byte[]> begin(String id, TopicPartition... partitions) {
    KafkaProducer<String, byte[]> producer =
        cluster.producer(Map.of("transactional.id", id, "transaction.timeout.ms", 900_000));
    producer.initTransactions();
    producer.beginTransaction();
    write(producer, id, partitions);
    return producer;
  }

  static void write(
      KafkaProducer<String, byte[]> producer, String text, TopicPartition... partitions) {
    for (TopicPartition to : partitions) {
      Future<?> unused =
          producer.send(new ProducerRecord<>(to.topic(), "key", text.getBytes(UTF_8)));
    }
    producer.flush();
  }

  /** Commits records with the group's offset 1, and waits until every marker is written. */
  void commit(String id, TopicPartition... partitions) {
    try (KafkaProducer<String, byte[]> producer = begin(id, partitions)) {
      addOffset(producer, "");
      producer.commitTransaction();
    }
    await(id, TransactionState.COMPLETE_COMMIT);
  }

  void addOffset(KafkaProducer<String, byte[]> producer, String metadata) {
    try (KafkaConsumer<String, byte[]> member = cluster.consumer(Map.of("group.id", GROUP))) {
      producer.sendOffsetsToTransaction(
          Map.of(INPUT, new OffsetAndMetadata(1, metadata)), member.groupMetadata());
    }
  }

  void await(String id, TransactionState state) {
    Awaitility.await()
        .atMost(Duration.ofMinutes(1))
        .until(
            () -> admin.describeTransactions(List.of(id)).description(id).get().state() == state);
  }

  /** Takes the last batch from each partition. */
  void restartLosing(TopicPartition... partitions) throws IOException {
    broker.close();
    for (TopicPartition partition : partitions) {
      new BrokerFiles(folder).dropLast(partition);
    }
    broker = new EmbeddedBroker(folder, port, Map.of());
  }

  /** What a reader of committed records gets. It fails while a transaction is open there. */
  List<String> read(TopicPartition partition) throws Exception {
    List<String> texts = new CopyOnWriteArrayList<>();
    try (Follower follower =
        new Follower(
            cluster,
            List.of(partition.topic()),
            Follower.From.START,
            record -> texts.add(new String(record.value(), UTF_8)))) {
      follower.catchUp();
    }
    return texts;
  }

  /** As a member that joins gets it. It fails while the offset is pending. */
  OffsetAndMetadata offset() {
    try (KafkaConsumer<String, byte[]> member = cluster.consumer(Map.of("group.id", GROUP))) {
      return member.committed(Set.of(INPUT)).get(INPUT);
    }
  }

  @Override
  public void close() {
    admin.close();
    broker.close();
  }
}
