package org.eegflow.runtime;

import static org.eegflow.dsp.internal.Checks.require;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.eegflow.schemas.RegistryClient;

/** How to reach one Kafka cluster and its registry. It makes the clients, all on raw bytes. */
public final class Cluster {
  /** Settings for a consumer of many small records: it fetches them four times a second. */
  public static final Map<String, Object> UNHURRIED =
      Map.of("fetch.min.bytes", 1 << 20, "fetch.max.wait.ms", 250);

  private static final String TRANSACTION_TIMEOUT = "transaction.timeout.ms";

  private final String bootstrap;
  private final Map<String, String> settings = new HashMap<>();
  private final Topics topics;
  private final Wire wire;

  /**
   * Connects to nothing yet.
   *
   * @param settings for Kafka's clients and the registry's; they override our defaults, and may
   *     hold secrets
   */
  public Cluster(
      String bootstrap, String registryUrl, String prefix, Map<String, String> settings) {
    this.bootstrap = bootstrap;
    this.settings.putAll(settings);
    this.settings.keySet().removeAll(RegistryClient.SETTINGS);
    topics = new Topics(prefix);
    Map<String, String> registry = new HashMap<>(settings);
    registry.put("schema.registry.url", registryUrl);
    wire = new Wire(new RegistryClient(registry), topics);
  }

  public String bootstrap() {
    return bootstrap;
  }

  public Topics topics() {
    return topics;
  }

  public Wire wire() {
    return wire;
  }

  /** After how long the broker aborts a service's open transaction. */
  public Duration transactionTimeout() {
    String millis = settings.getOrDefault(TRANSACTION_TIMEOUT, "30000").strip();
    require(
        millis.matches("\\d{1,9}"),
        "%s must be a whole number, got '%s'",
        TRANSACTION_TIMEOUT,
        millis);
    return Duration.ofMillis(Long.parseLong(millis));
  }

  /** Our defaults, then the caller's, then the user's. */
  public Map<String, Object> settings(Map<String, Object> defaults) {
    Map<String, Object> all = new HashMap<>();
    // The system sizes socket buffers far better than Kafka's 64 KiB.
    all.put("send.buffer.bytes", -1);
    all.put("receive.buffer.bytes", -1);
    all.put("enable.metrics.push", false);
    all.put("metric.reporters", "");
    all.put("retry.backoff.ms", 25);
    all.putAll(defaults);
    all.putAll(settings);
    all.put("bootstrap.servers", bootstrap);
    return all;
  }

  public Admin admin() {
    return Admin.create(
        settings(Map.of("default.api.timeout.ms", 10_000, "request.timeout.ms", 10_000)));
  }

  /** A consumer of committed records that commits nothing by itself. */
  public KafkaConsumer<String, byte[]> consumer(Map<String, Object> own) {
    return consumer(own, new StringDeserializer(), new ByteArrayDeserializer());
  }

  /** The same, for a topic whose keys are no text. */
  public <K, V> KafkaConsumer<K, V> consumer(
      Map<String, Object> own, Deserializer<K> keys, Deserializer<V> values) {
    Map<String, Object> all =
        settings(
            Map.of(
                "max.partition.fetch.bytes",
                4 << 20,
                "fetch.max.bytes",
                16 << 20,
                "session.timeout.ms",
                15_000,
                "heartbeat.interval.ms",
                1000,
                "fetch.max.wait.ms",
                200));
    all.putAll(
        Map.of(
            "isolation.level",
            "read_committed",
            "enable.auto.commit",
            false,
            "auto.offset.reset",
            "earliest",
            "allow.auto.create.topics",
            false));
    all.remove("group.id");
    all.putAll(own);
    return new KafkaConsumer<>(all, keys, values);
  }

  public KafkaProducer<String, byte[]> producer(Map<String, Object> own) {
    Map<String, Object> all = settings(Map.of("batch.size", 256 << 10, "linger.ms", 5));
    all.put(TRANSACTION_TIMEOUT, (int) transactionTimeout().toMillis());
    all.put("acks", "all");
    all.put("enable.idempotence", true);
    all.putAll(own);
    return new KafkaProducer<>(all, new StringSerializer(), new ByteArraySerializer());
  }
}
