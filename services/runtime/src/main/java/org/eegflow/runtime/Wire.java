package org.eegflow.runtime;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.eegflow.schemas.AvroSerde;
import org.eegflow.schemas.RegistryClient;
import org.eegflow.schemas.RegistryUnavailableException;
import org.eegflow.schemas.Topic;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Encodes and decodes the records of every topic. Threads may share it. */
public final class Wire {
  private static final Logger LOG = LoggerFactory.getLogger(Wire.class);

  private final RegistryClient registry;
  private final Topics topics;
  private final Map<Class<?>, AvroSerde<?>> serdes = new ConcurrentHashMap<>();
  private volatile boolean patient;

  Wire(RegistryClient registry, Topics topics) {
    this.registry = registry;
    this.topics = topics;
  }

  /** A service waits for a registry that is down, since the record at hand may well be sound. */
  public void waitForRegistry(boolean waits) {
    patient = waits;
  }

  /** Registers a topic's schema, so that writing to it no longer needs the registry. */
  public void register(String topic) {
    topics.typeOf(topic).ifPresent(type -> serde(type).register(topic));
  }

  public Outgoing to(Topic topic, String key, SpecificRecord record) {
    return to(topics.of(topic), key, record);
  }

  public Outgoing to(String topic, String key, SpecificRecord record) {
    return new Outgoing(topic, key, patiently(() -> encode(record.getClass(), topic, record)));
  }

  /**
   * Decodes a value.
   *
   * @throws UnusableRecord when it is no such record
   */
  public <T extends SpecificRecord> T decode(
      Class<T> type, Headers headers, byte @Nullable [] value) {
    if (value == null) {
      throw new UnusableRecord("a tombstone, where a " + type.getSimpleName() + " belongs");
    }
    try {
      return patiently(() -> serde(type).decode(headers, value));
    } catch (RegistryUnavailableException | InterruptException e) {
      throw e;
    } catch (SerializationException e) {
      throw new UnusableRecord(String.valueOf(e.getMessage()));
    } catch (RuntimeException e) {
      throw new UnusableRecord("its schema cannot be read (" + e.getClass().getSimpleName() + ")");
    }
  }

  public <T extends SpecificRecord> T decode(Class<T> type, byte @Nullable [] value) {
    return decode(type, new RecordHeaders(), value);
  }

  /** Decodes a record of any of our topics. */
  public SpecificRecord decode(ConsumerRecord<String, byte[]> record) {
    return decode(topics.typeOf(record.topic()).orElseThrow(), record.headers(), record.value());
  }

  private <T extends SpecificRecord> byte[] encode(
      Class<T> type, String topic, SpecificRecord record) {
    return serde(type).encode(topic, type.cast(record));
  }

  @SuppressWarnings("unchecked") // each is stored under its own class
  private <T extends SpecificRecord> AvroSerde<T> serde(Class<T> type) {
    return (AvroSerde<T>) serdes.computeIfAbsent(type, key -> new AvroSerde<>(type, registry));
  }

  private <T> T patiently(Supplier<T> call) {
    for (int attempt = 0; ; attempt++) {
      try {
        return call.get();
      } catch (RegistryUnavailableException e) {
        if (!patient) {
          throw e;
        } else if (attempt % 60 == 0) {
          LOG.warn("waiting: {}", e.getMessage());
        }
      }
      try {
        Thread.sleep(500);
      } catch (InterruptedException e) {
        throw new InterruptException(e);
      }
    }
  }
}
