package org.eegflow.cli.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.kafka.clients.admin.Admin;
import org.eegflow.pipeline.Json;
import org.eegflow.runtime.Cluster;
import org.eegflow.runtime.Outgoing;
import org.eegflow.runtime.TopicSetup;
import org.eegflow.runtime.client.Follower;
import org.eegflow.runtime.client.JobClient;

/**
 * Keeps the registry's schemas in Kafka, in the topic and layout that Confluent's registry uses.
 */
final class SchemaTopic implements SchemaStore.Log, AutoCloseable {
  private static final String TOPIC = "_schemas";

  private final Cluster cluster;
  private final JobClient client;

  SchemaTopic(Cluster cluster) throws IOException, InterruptedException {
    this.cluster = cluster;
    try (Admin admin = cluster.admin()) {
      // Records cannot be read without their schemas, so these go to disk at once.
      TopicSetup.ensure(
          admin,
          Map.of(TOPIC, Map.of("cleanup.policy", "compact", "flush.messages", "1")),
          1,
          true);
    }
    client = new JobClient(cluster);
  }

  List<SchemaStore.Version> readAll() throws IOException, InterruptedException {
    List<byte[]> values = new CopyOnWriteArrayList<>();
    try (Follower follower =
        new Follower(
            cluster, List.of(TOPIC), Follower.From.START, record -> values.add(record.value()))) {
      follower.catchUp();
    }
    List<SchemaStore.Version> versions = new ArrayList<>();
    for (byte[] value : values) {
      JsonNode stored = Json.read(value == null ? "{}" : new String(value, UTF_8));
      if (stored.has("schema")) {
        versions.add(
            new SchemaStore.Version(
                stored.path("subject").asText(),
                stored.path("version").asInt(),
                stored.path("id").asInt(),
                stored.path("schema").asText()));
      }
    }
    return versions;
  }

  @Override
  public void append(SchemaStore.Version one) throws IOException {
    String key =
        Json.write(
            Json.object(
                "keytype",
                "SCHEMA",
                "subject",
                one.subject(),
                "version",
                one.version(),
                "magic",
                1));
    String value =
        Json.write(
            Json.object(
                "subject",
                one.subject(),
                "version",
                one.version(),
                "id",
                one.id(),
                "schema",
                one.schema(),
                "deleted",
                false));
    try {
      client.send(new Outgoing(TOPIC, key, value.getBytes(UTF_8)));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("stopped while storing a schema", e);
    }
  }

  @Override
  public void close() {
    client.close();
  }
}
