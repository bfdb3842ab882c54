import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.eegflow.avro.MetricValue;
import org.eegflow.avro.MetricsRecord;
import org.eegflow.schemas.AvroSerde;
import org.eegflow.schemas.RegistryClient;
import org.eegflow.schemas.Topic;

/** Prints one metric from eegflow as it comes. It needs only the eegflow-schemas library. */
public final class PrintMetric {
  public static void main(String[] args) {
    if (args.length < 3) {
      System.err.println("usage: PrintMetric BOOTSTRAP REGISTRY METRIC [COUNT]");
      System.exit(2);
    }
    // Kafka's client would start by logging all of its settings.
    Logger.getLogger("").setLevel(Level.WARNING);
    long left = args.length > 3 ? Long.parseLong(args[3]) : Long.MAX_VALUE;
    var registry = new RegistryClient(Map.of("schema.registry.url", args[1]));
    var values = new AvroSerde<>(MetricsRecord.class, registry).deserializer();
    Map<String, Object> settings =
        Map.of(
            "bootstrap.servers", args[0],
            // A fixed name would go on where it stopped.
            "group.id", "reader." + UUID.randomUUID(),
            "auto.offset.reset", "earliest",
            // Java's default also shows the results of aborted transactions.
            "isolation.level", "read_committed");

    try (var consumer = new KafkaConsumer<>(settings, new StringDeserializer(), values)) {
      consumer.subscribe(List.of(Topic.METRICS.withPrefix(Topic.DEFAULT_PREFIX)));
      while (left > 0) {
        for (var record : consumer.poll(Duration.ofSeconds(1))) {
          String name = record.value().getOrigin().getRecording();
          for (MetricValue one : record.value().getValues()) {
            if (one.getMetric().equals(args[2]) && left-- > 0) {
              System.out.printf(
                  "%s\t%s\t%s\t%s\t%s%n",
                  name, one.getSeconds(), one.getChannel(), one.getValue(), one.getUnit());
            }
          }
        }
      }
    }
  }
}
