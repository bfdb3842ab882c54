package org.eegflow.runtime;

import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/** A record that is encoded and ready to send. A null value is a tombstone. */
public record Outgoing(String topic, String key, byte @Nullable [] value) {

  public ProducerRecord<String, byte[]> toRecord() {
    return new ProducerRecord<>(topic, key, value);
  }

  public int size() {
    return value == null ? 0 : value.length;
  }
}
