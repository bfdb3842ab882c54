package org.eegflow.cli.client;

import static org.eegflow.dsp.internal.Checks.require;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import org.apache.avro.generic.IndexedRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.eegflow.cli.ClusterOptions;
import org.eegflow.pipeline.Json;
import org.eegflow.pipeline.Lines;
import org.eegflow.pipeline.step.Suggestions;
import org.eegflow.runtime.Cluster;
import org.eegflow.runtime.TopicSetup;
import org.eegflow.runtime.Topics;
import org.eegflow.runtime.UnusableRecord;
import org.eegflow.runtime.client.Follower;
import org.eegflow.runtime.codec.Parts;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code tail} command. */
@Command(
    description = "Prints a topic's records as JSON lines, from its start, and follows it.",
    footer = {
      "",
      "Examples:",
      "  eegflow tail eeg.audit --no-follow",
      "  eegflow tail metrics --new --count 10"
    })
public final class TailCommand implements Callable<Integer> {
  @Parameters(paramLabel = "TOPIC", description = "Its name, with or without the prefix.")
  private String name = "";

  @Option(names = "--new", description = "Print only what comes from now on.")
  private boolean onlyNew;

  @Option(names = "--no-follow", description = "Stop at the present end.")
  private boolean stops;

  @Option(names = "--count", paramLabel = "N", description = "Stop after so many records.")
  private long count = Long.MAX_VALUE;

  @Option(
      names = "--bytes",
      description = "Print samples and pictures in Base64, and not only their size.")
  private boolean bytes;

  @Mixin private ClusterOptions cluster = new ClusterOptions();

  private final CompletableFuture<Void> finished = new CompletableFuture<>();
  private long printed;

  @Override
  public Integer call() throws IOException, InterruptedException, ExecutionException {
    require(count >= 1, "--count must be at least 1, got %s", count);
    Cluster target = cluster.cluster();
    Topics topics = target.topics();
    List<String> known =
        TopicSetup.all(topics).keySet().stream()
            .filter(one -> !one.endsWith("-changelog"))
            .toList();
    String topic = known.contains(name) ? name : topics.prefix() + name;
    require(
        known.contains(topic),
        "'%s' is not one of eegflow's topics (%s)%s",
        name,
        String.join(", ", known),
        Suggestions.hint(name, known));
    try (Follower follower =
        new Follower(
            target,
            List.of(topic),
            onlyNew ? Follower.From.NOW : Follower.From.START,
            record -> print(target, record))) {
      if (stops) {
        follower.catchUp();
        finished.complete(null);
      }
      finished.get();
    }
    return 0;
  }

  private void print(Cluster target, ConsumerRecord<String, byte[]> record) {
    if (finished.isDone()) {
      return;
    }
    try {
      System.out.println(Json.write(tree(target.wire().decode(record))));
      if (++printed == count || System.out.checkError()) {
        finished.complete(null);
      }
    } catch (UnusableRecord e) {
      if (record.value() != null) {
        System.err.println(
            Lines.oneLine(
                "warning: partition "
                    + record.partition()
                    + ", offset "
                    + record.offset()
                    + ": "
                    + e.getMessage()));
      }
    } catch (KafkaException e) {
      finished.completeExceptionally(e);
    }
  }

  private @Nullable Object tree(@Nullable Object value) {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    if (value instanceof IndexedRecord record) {
      record
          .getSchema()
          .getFields()
          .forEach(field -> fields.put(field.name(), tree(record.get(field.pos()))));
      if (fields.containsKey("body")) {
        fields.put(
            "bodyType",
            record.get(record.getSchema().getField("body").pos()).getClass().getSimpleName());
      }
      return fields;
    } else if (value instanceof List<?> items) {
      return items.stream().map(this::tree).toList();
    } else if (value instanceof ByteBuffer content) {
      return bytes
          ? Base64.getEncoder().encodeToString(Parts.bytes(content))
          : Map.of("bytes", content.remaining());
    }
    return value;
  }
}
