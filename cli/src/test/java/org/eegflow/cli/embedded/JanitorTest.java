package org.eegflow.cli.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.eegflow.runtime.Cluster;
import org.eegflow.runtime.TopicSetup;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class JanitorTest {
  @Test
  void deletesOnlyWhatWasConsumedAndOnlyFromTheChosenTopics(@TempDir Path folder) throws Exception {
    TopicPartition stage = new TopicPartition("eeg.stage.filtering", 0);
    TopicPartition result = new TopicPartition("eeg.metrics", 0);
    try (EmbeddedBroker broker = new EmbeddedBroker(folder, 0, Map.of())) {
      Cluster cluster = new Cluster(broker.bootstrap(), "http://127.0.0.1:1", "eeg.", Map.of());
      try (Admin admin = cluster.admin();
          KafkaProducer<String, byte[]> producer = cluster.producer(Map.of())) {
        TopicSetup.ensure(
            admin, Map.of(stage.topic(), Map.of(), result.topic(), Map.of()), 1, true);
        for (int i = 0; i < 10; i++) {
          producer.send(new ProducerRecord<>((i < 5 ? stage : result).topic(), new byte[1])).get();
        }
        OffsetAndMetadata three = new OffsetAndMetadata(3);
        admin.alterConsumerGroupOffsets("group", Map.of(stage, three, result, three)).all().get();

        try (Janitor janitor =
            new Janitor(
                cluster, List.of("group"), cluster.topics()::isStage, Duration.ofMillis(100))) {
          await().atMost(Duration.ofSeconds(30)).until(() -> firstOffset(admin, stage) > 0);
        }
        assertThat(firstOffset(admin, stage)).isEqualTo(3);
        assertThat(firstOffset(admin, result)).isZero();
      }
    }
  }

  private static long firstOffset(Admin admin, TopicPartition partition) throws Exception {
    return admin
        .listOffsets(Map.of(partition, OffsetSpec.earliest()))
        .partitionResult(partition)
        .get()
        .offset();
  }
}
