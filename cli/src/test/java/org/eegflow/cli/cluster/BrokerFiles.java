package org.eegflow.cli.cluster;

import static org.apache.kafka.common.internals.Topic.TRANSACTION_STATE_TOPIC_NAME;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.record.internal.MemoryRecords;
import org.apache.kafka.common.record.internal.RecordBatch;
import org.apache.kafka.coordinator.transaction.TransactionLog;
import org.apache.kafka.coordinator.transaction.TransactionMetadata;
import org.apache.kafka.coordinator.transaction.TransactionState;

/** An embedded broker's folder, read to time a kill, and cut to leave what a crash can leave. */
record BrokerFiles(Path folder) {
  static final TopicPartition COORDINATOR_LOG = new TopicPartition(TRANSACTION_STATE_TOPIC_NAME, 0);

  /**
   * Returns as the coordinator logs a state for the given time from now, or after some seconds
   * without. A consumer would hear of it too late: a commit is over in a few milliseconds.
   */
  void await(TransactionState state, int times) throws IOException {
    long deadline = System.nanoTime() + Duration.ofSeconds(15).toNanos();
    try (FileChannel log = FileChannel.open(lastSegment(COORDINATOR_LOG))) {
      long position = read(log, 0).validBytes();
      for (int seen = 0; seen < times && System.nanoTime() < deadline; ) {
        LockSupport.parkNanos(50_000);
        MemoryRecords fresh = read(log, position);
        position += fresh.validBytes();
        seen += (int) entries(fresh).stream().filter(entry -> entry.state() == state).count();
      }
    }
  }

  /** Whether a transaction is committed, with markers still to write. */
  boolean isAmidCommit() throws IOException {
    Map<String, TransactionState> states = new HashMap<>();
    try (FileChannel log = FileChannel.open(lastSegment(COORDINATOR_LOG))) {
      entries(read(log, 0)).forEach(entry -> states.put(entry.transactionalId(), entry.state()));
    }
    return states.containsValue(TransactionState.PREPARE_COMMIT);
  }

  /** Those whose last batch is a transaction's marker. */
  List<TopicPartition> endingInMarkers() throws IOException {
    List<TopicPartition> found = new ArrayList<>();
    try (Stream<Path> folders = Files.list(folder)) {
      for (String name : folders.map(one -> one.getFileName().toString()).sorted().toList()) {
        if (name.matches("(eeg\\..*|__consumer_offsets)-\\d+")) {
          int dash = name.lastIndexOf('-');
          TopicPartition partition =
              new TopicPartition(
                  name.substring(0, dash), Integer.parseInt(name.substring(dash + 1)));
          List<RecordBatch> batches = batches(partition);
          if (!batches.isEmpty() && batches.get(batches.size() - 1).isControlBatch()) {
            found.add(partition);
          }
        }
      }
    }
    return found;
  }

  /** Makes it as if a partition's last batch had never been written. The broker must be down. */
  void dropLast(TopicPartition partition) throws IOException {
    List<RecordBatch> batches = batches(partition);
    try (FileChannel log = FileChannel.open(lastSegment(partition), StandardOpenOption.WRITE)) {
      log.truncate(
          batches.stream().limit(batches.size() - 1).mapToLong(RecordBatch::sizeInBytes).sum());
    }
    Files.deleteIfExists(folder.resolve(".kafka_cleanshutdown"));
  }

  private List<RecordBatch> batches(TopicPartition partition) throws IOException {
    List<RecordBatch> batches = new ArrayList<>();
    try (FileChannel log = FileChannel.open(lastSegment(partition))) {
      read(log, 0).batches().forEach(batches::add);
    }
    return batches;
  }

  private Path lastSegment(TopicPartition partition) throws IOException {
    try (Stream<Path> files = Files.list(folder.resolve(partition.toString()))) {
      return files
          .filter(file -> file.toString().endsWith(".log"))
          .max(Comparator.naturalOrder())
          .orElseThrow();
    }
  }

  private static MemoryRecords read(FileChannel log, long from) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate((int) (log.size() - from));
    log.read(bytes, from);
    return MemoryRecords.readableRecords(bytes.flip());
  }

  private static List<TransactionMetadata> entries(MemoryRecords records) {
    List<TransactionMetadata> entries = new ArrayList<>();
    for (var record : records.records()) {
      if (TransactionLog.read(record.key(), record.value())
          instanceof TransactionLog.TxnRecord entry) {
        entries.add(entry.metadata());
      }
    }
    return entries;
  }
}
