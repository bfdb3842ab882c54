package org.eegflow.cli.embedded;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.common.utils.internals.Exit;
import org.eegflow.pipeline.message.Chunk;
import org.eegflow.runtime.Cluster;
import org.eegflow.schemas.Topic;

/** A broker and a registry that serve one run and end with its process. */
public final class OneRunCluster implements AutoCloseable {
  /** A request costs more than the bytes of one chunk, so this broker takes six at once. */
  private static final int BATCH_BYTES = 6 * Chunk.MAX_BYTES + (1 << 16);

  private static final Map<String, String> BROKER =
      Map.ofEntries(
          Map.entry("log.retention.check.interval.ms", "2000"),
          Map.entry("log.segment.delete.delay.ms", "1000"),
          Map.entry("log.initial.task.delay.ms", "20000"),
          Map.entry("log.cleaner.backoff.ms", "30000"),
          Map.entry("message.max.bytes", Integer.toString(2 * BATCH_BYTES)),
          Map.entry("log.segment.bytes", Integer.toString(512 << 20)));

  /** Nobody takes over from a slow service here, so there is no point in timing one out. */
  private static final Map<String, String> CLIENTS =
      Map.ofEntries(
          Map.entry("batch.size", Integer.toString(BATCH_BYTES)),
          Map.entry("max.request.size", Integer.toString(2 * BATCH_BYTES)),
          Map.entry("buffer.memory", Integer.toString(16 * BATCH_BYTES)),
          Map.entry("max.partition.fetch.bytes", Integer.toString(2 * BATCH_BYTES)),
          Map.entry("transaction.timeout.ms", "900000"),
          Map.entry("max.poll.interval.ms", "86400000"),
          Map.entry("session.timeout.ms", "600000"));

  private final EmbeddedRegistry registry;
  private final Cluster cluster;

  /**
   * Starts both.
   *
   * @param onStop hears why, if the broker gives up
   */
  public OneRunCluster(Path scratch, Consumer<String> onStop) throws IOException {
    // A broker whose disk is full ends the process, which would skip the clean-up and say nothing.
    Exit.Procedure stopped =
        (status, message) -> {
          String reason =
              "the embedded broker stopped; check that "
                  + scratch.getParent()
                  + " has room, or set TMPDIR";
          onStop.accept(reason);
          throw new IllegalStateException(reason);
        };
    Exit.setHaltProcedure(stopped);
    Exit.setExitProcedure(stopped);
    EmbeddedBroker broker = new EmbeddedBroker(scratch.resolve("kafka"), 0, BROKER);
    registry = EmbeddedRegistry.inMemory(0);
    cluster = new Cluster(broker.bootstrap(), registry.url(), Topic.DEFAULT_PREFIX, CLIENTS);
  }

  public Cluster cluster() {
    return cluster;
  }

  /**
   * Leaves the broker running: a clean stop would force gigabytes to disk that are then deleted.
   */
  @Override
  public void close() {
    registry.close();
  }
}
