package org.eegflow.runtime.streams;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.Serializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.apache.kafka.streams.processor.TopicNameExtractor;
import org.apache.kafka.streams.processor.WallclockTimestampExtractor;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;
import org.eegflow.runtime.Cluster;
import org.eegflow.runtime.Outgoing;
import org.eegflow.runtime.Topics;
import org.eegflow.runtime.host.Application;
import org.eegflow.runtime.host.Host;
import org.eegflow.schemas.Topic;

/** A Kafka Streams application of one topic, one processor and one store, exactly once. */
public final class StreamsApplication implements Application {
  private final Host host;
  private final String name;
  private final KafkaStreams streams;

  /** What an application reads, which decides how it trades delay for cost. */
  private enum Input {
    FILES,
    /** Chunks that come one by one from the beds. */
    FEEDS,
    /** Live chunks that come a transaction at a time. */
    LIVE_STAGE
  }

  /** Hosts a service's steps, for files or for live feeds. */
  public static Application forStage(Host host, boolean live) {
    return new StreamsApplication(
        host,
        host.topics().group(host.service(), live),
        host.topics().stage(host.service(), live),
        live ? Input.LIVE_STAGE : Input.FILES,
        () -> new StageProcessor(host, live));
  }

  /** Turns live feeds into jobs, closing those that stay silent for so long. */
  public static Application forFeeds(Host host, Duration silence) {
    return new StreamsApplication(
        host,
        host.topics().group(Topics.FEEDS_GROUP),
        host.topics().of(Topic.FEEDS),
        Input.FEEDS,
        () -> new FeedProcessor(host, silence));
  }

  private StreamsApplication(
      Host host,
      String name,
      String topic,
      Input input,
      ProcessorSupplier<String, byte[], String, Outgoing> processor) {
    this.host = host;
    this.name = name;
    Serializer<Outgoing> values = (to, record) -> record.value();
    TopicNameExtractor<String, Outgoing> route = (key, record, context) -> record.topic();
    StoreBuilder<KeyValueStore<String, byte[]>> store =
        Stores.keyValueStoreBuilder(
            Stores.inMemoryKeyValueStore(Topics.STORE), Serdes.String(), Serdes.ByteArray());
    Topology topology =
        new Topology()
            .addSource("in", new StringDeserializer(), new ByteArrayDeserializer(), topic)
            .addProcessor("steps", processor, "in")
            // A feed seldom writes a key twice in one transaction, so a cache would only cost.
            .addStateStore(input == Input.FILES ? store.withCachingEnabled() : store, "steps")
            .addSink("out", route, new StringSerializer(), values, "steps");
    streams = new KafkaStreams(topology, new StreamsConfig(settings(input)));
    streams.setUncaughtExceptionHandler(
        fault -> {
          host.restarting(name, fault);
          LockSupport.parkNanos(Duration.ofSeconds(1).toNanos());
          return StreamThreadExceptionResponse.REPLACE_THREAD;
        });
  }

  private Map<String, Object> settings(Input input) {
    boolean live = input != Input.FILES;
    Map<String, Object> own = new HashMap<>();
    // A block that a step adds and drops between two commits never leaves the cache, so it costs no
    // changelog bytes. Files therefore commit seldom, and at once when a recording starts or ends.
    int commitMillis = live ? 200 : 1000;
    own.put("commit.interval.ms", commitMillis);
    if (input == Input.FEEDS) {
      // A transaction costs as much as dozens of chunks. Gathering them here, into four fetches a
      // second, also sets the number of transactions in every later service.
      own.putAll(Cluster.UNHURRIED);
    }
    own.put("statestore.cache.max.bytes", (64L << 20) * host.threads());
    own.put("transaction.timeout.ms", (int) host.cluster().transactionTimeout().toMillis());
    own.put("max.poll.records", live ? 500 : 8);
    own.put("buffered.records.per.partition", live ? 1000 : 8);
    own.put("max.partition.fetch.bytes", 4 << 20);
    own.put("fetch.max.bytes", 16 << 20);
    own.put("session.timeout.ms", 15_000);
    own.put("heartbeat.interval.ms", 1000);
    own.put("batch.size", 256 << 10);
    // Nobody reads a record before its commit, which sends all that waits in one request.
    own.put("linger.ms", commitMillis);
    // With one input there is no other to wait for.
    own.put("max.task.idle.ms", -1);
    own.put("poll.ms", 100);
    // State is small, so a task that moves is restored at once and not warmed up for minutes.
    own.put("acceptable.recovery.lag", Long.MAX_VALUE);
    Map<String, Object> all = host.cluster().settings(own);
    all.put("application.id", name);
    all.put("default.timestamp.extractor", WallclockTimestampExtractor.class);
    all.put("processing.guarantee", StreamsConfig.EXACTLY_ONCE_V2);
    all.put("num.stream.threads", host.threads());
    all.put("state.dir", host.scratch().resolve("streams").toString());
    return all;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public void start() {
    streams.start();
  }

  @Override
  public Optional<String> obstacle() {
    return switch (streams.state()) {
      case RUNNING -> Optional.empty();
      case CREATED, REBALANCING -> Optional.of("joining the group, or restoring state");
      default -> Optional.of("stopped");
    };
  }

  @Override
  public boolean isAlive() {
    return !streams.state().hasStartedOrFinishedShuttingDown();
  }

  @Override
  public double lag() {
    return Application.lagOf(streams.metrics());
  }

  @Override
  public void close() {
    streams.close(
        CloseOptions.timeout(Duration.ofSeconds(15))
            .withGroupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
  }
}
