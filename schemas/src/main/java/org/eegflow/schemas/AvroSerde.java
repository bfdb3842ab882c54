package org.eegflow.schemas;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.util.ClassSecurityValidator;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;
import org.eegflow.avro.Origin;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes one of eegflow's records in Confluent's wire format: a zero byte, the schema's
 * id and Avro's binary encoding. Threads may share one.
 *
 * <pre>{@code
 * var registry = new RegistryClient(Map.of("schema.registry.url", "http://localhost:8081"));
 * var values = new AvroSerde<>(MetricsRecord.class, registry).deserializer();
 * var consumer = new KafkaConsumer<>(settings, new StringDeserializer(), values);
 * }</pre>
 */
public final class AvroSerde<T extends SpecificRecord> implements Serde<T> {
  private static final String SCHEMA_ID_HEADER = "__value_schema_id";

  static {
    // Avro loads no generated class unless it is told to trust it.
    String ours = Origin.class.getPackageName();
    ClassSecurityValidator.setGlobal(
        ClassSecurityValidator.composite(
            ClassSecurityValidator.getGlobal(), type -> type.getPackageName().equals(ours)));
  }

  private final Class<T> type;
  private final RegistryClient registry;
  private final SpecificData model;
  private final Schema schema;
  private final SpecificDatumWriter<T> writer;
  private final Map<Schema, SpecificDatumReader<T>> readers = new ConcurrentHashMap<>();

  public AvroSerde(Class<T> type, RegistryClient registry) {
    this.type = type;
    this.registry = registry;
    model = SpecificData.getForClass(type);
    schema = model.getSchema(type);
    writer = new SpecificDatumWriter<>(schema, model);
  }

  /** Registers the schema for a topic, or looks it up, and gives its id. */
  public int register(String topic) {
    return registry.idOf(topic + "-value", schema);
  }

  /** Encodes a record for a topic. */
  public byte[] encode(String topic, T record) {
    Bytes out = new Bytes();
    out.writeBytes(ByteBuffer.allocate(5).put((byte) 0).putInt(register(topic)).array());
    try {
      writer.write(record, EncoderFactory.get().directBinaryEncoder(out, null));
    } catch (IOException e) {
      throw new SerializationException("cannot encode a " + schema.getName(), e);
    }
    return out.take();
  }

  /**
   * Decodes a record written with any compatible schema.
   *
   * @throws RegistryUnavailableException when the registry is needed and does not answer
   * @throws SerializationException when the bytes are no such record; it quotes none of them
   */
  public T decode(byte[] value) {
    ByteBuffer bytes = ByteBuffer.wrap(value);
    return read(writerSchema(bytes), value, bytes.position());
  }

  /** As {@link #decode(byte[])}, also for clients that put the schema's id in a header. */
  public T decode(Headers headers, byte[] value) {
    Header id = headers.lastHeader(SCHEMA_ID_HEADER);
    return id == null || id.value() == null
        ? decode(value)
        : read(writerSchema(ByteBuffer.wrap(id.value())), value, 0);
  }

  @Override
  public Serializer<T> serializer() {
    return (topic, record) -> record == null ? null : encode(topic, record);
  }

  @Override
  public Deserializer<T> deserializer() {
    return new Deserializer<>() {
      @Override
      public @Nullable T deserialize(String topic, byte @Nullable [] value) {
        return value == null ? null : decode(value);
      }

      @Override
      public @Nullable T deserialize(String topic, Headers headers, byte @Nullable [] value) {
        return value == null ? null : decode(headers, value);
      }
    };
  }

  /** A record that ends in its samples fills the buffer exactly, which then needs no copy. */
  private static final class Bytes extends ByteArrayOutputStream {
    Bytes() {
      super(1024);
    }

    synchronized byte[] take() {
      return count == buf.length ? buf : toByteArray();
    }
  }

  private Schema writerSchema(ByteBuffer bytes) {
    int magic = bytes.hasRemaining() ? bytes.get() : -1;
    if (magic == 0 && bytes.remaining() >= Integer.BYTES) {
      return registry.schemaOf(bytes.getInt());
    } else if (magic == 1 && bytes.remaining() >= 2 * Long.BYTES) {
      return registry.schemaOf(new UUID(bytes.getLong(), bytes.getLong()));
    }
    throw new SerializationException(
        "not in Confluent's wire format, which starts with a zero byte and a schema id");
  }

  private T read(Schema written, byte[] value, int from) {
    if (!written.getName().equals(schema.getName())) {
      throw new SerializationException(
          "holds a " + written.getName() + ", not a " + schema.getName());
    }
    try {
      BinaryDecoder decoder =
          DecoderFactory.get().binaryDecoder(value, from, value.length - from, null);
      T record =
          readers
              .computeIfAbsent(written, w -> new SpecificDatumReader<>(w, schema, model))
              .read(null, decoder);
      if (!decoder.isEnd()) {
        throw new IOException("surplus bytes");
      }
      return type.cast(record);
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      throw new SerializationException(
          "not a valid "
              + schema.getName()
              + " in the schema that it names ("
              + e.getClass().getSimpleName()
              + ")",
          e);
    }
  }
}
