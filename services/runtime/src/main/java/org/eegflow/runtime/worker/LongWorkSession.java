package org.eegflow.runtime.worker;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.CooperativeStickyAssignor;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.eegflow.avro.Receipt;
import org.eegflow.runtime.Outgoing;
import org.eegflow.runtime.UnusableRecord;
import org.eegflow.runtime.host.Application;
import org.eegflow.runtime.host.Host;
import org.jspecify.annotations.Nullable;

/**
 * Gathers runs from one topic and does them one at a time. While one runs, it keeps polling with
 * its partitions paused, so it stays in its group however long that takes, and it commits the
 * output in short transactions together with the {@link Ledger}.
 */
public final class LongWorkSession implements Worker.Session {
  private final Host host;
  private final LongWork work;
  private final Membership membership;
  private final KafkaConsumer<String, byte[]> consumer;
  private final Map<TopicPartition, Partition> partitions = new HashMap<>();
  private final Deque<ConsumerRecord<String, byte[]>> backlog = new ArrayDeque<>();
  private @Nullable Active active;

  /** A transaction that has yet to succeed. Nothing else happens until it has. */
  private @Nullable Pending pending;

  private static final class Partition {
    final TopicPartition name;
    final Map<String, Spool> spools = new HashMap<>();
    Ledger ledger;

    Partition(TopicPartition name, Ledger ledger) {
      this.name = name;
      this.ledger = ledger;
    }
  }

  private record Active(
      Partition partition, ConsumerRecord<String, byte[]> last, String runId, RunningWork work) {}

  private record Pending(Partition partition, List<Outgoing> records, Ledger ledger) {}

  public static Application application(Host host, String group, String topic, LongWork work) {
    return new Worker(
        host,
        group,
        List.of(topic),
        CooperativeStickyAssignor.class,
        Map.of(),
        membership -> new LongWorkSession(host, work, membership));
  }

  private LongWorkSession(Host host, LongWork work, Membership membership) {
    this.host = host;
    this.work = work;
    this.membership = membership;
    consumer = membership.consumer();
  }

  @Override
  public void step() throws IOException, InterruptedException {
    boolean busy = active != null || pending != null || !backlog.isEmpty();
    if (busy) {
      consumer.pause(consumer.assignment());
    } else {
      consumer.resume(consumer.assignment());
    }
    int waitMillis = !busy ? 250 : pending == null ? 0 : 50;
    consumer.poll(Duration.ofMillis(waitMillis)).forEach(backlog::add);
    if (pending == null && active != null) {
      advance(active);
    }
    while (pending == null && active == null && !backlog.isEmpty()) {
      take(backlog.remove());
    }
    if (pending == null && active == null) {
      dropAbandonedRun();
    }
    if (pending != null && commit(pending)) {
      pending = null;
    }
  }

  @Override
  public void onPartitionsAssigned(Collection<TopicPartition> assigned) {
    Map<TopicPartition, OffsetAndMetadata> committed = consumer.committed(Set.copyOf(assigned));
    assigned.forEach(
        name -> partitions.put(name, new Partition(name, Ledger.of(committed.get(name)))));
  }

  @Override
  public void onPartitionsRevoked(Collection<TopicPartition> revoked) {
    if (active != null && revoked.contains(active.partition().name)) {
      active.work().abandon();
      active = null;
    }
    if (pending != null && revoked.contains(pending.partition().name)) {
      pending = null;
    }
    backlog.removeIf(
        record -> revoked.contains(new TopicPartition(record.topic(), record.partition())));
    for (TopicPartition name : revoked) {
      Optional.ofNullable(partitions.remove(name))
          .ifPresent(partition -> partition.spools.values().forEach(Spool::delete));
    }
  }

  @Override
  public void close() {
    onPartitionsRevoked(List.copyOf(partitions.keySet()));
  }

  private void take(ConsumerRecord<String, byte[]> record) throws IOException {
    Partition partition =
        requireNonNull(partitions.get(new TopicPartition(record.topic(), record.partition())));
    boolean replayed = record.offset() < partition.ledger.handled();
    host.telemetry().consumed(host.service(), Math.max(0, record.serializedValueSize()));
    SpecificRecord decoded;
    LongWork.Piece piece;
    try {
      decoded = host.wire().decode(record);
      piece = work.classify(decoded);
    } catch (UnusableRecord e) {
      if (!replayed) {
        pending =
            new Pending(
                partition, List.of(host.deadLetter(record, e)), new Ledger(record.offset() + 1, 0));
      }
      return;
    }
    Spool spool = partition.spools.get(piece.runId());
    if (spool == null) {
      spool = new Spool(host.scratch().resolve("spools"), record.offset());
      partition.spools.put(piece.runId(), spool);
    }
    // A header may hold the schema's id, and the spool keeps none.
    boolean bare = record.headers().iterator().hasNext();
    spool.add(
        bare
            ? requireNonNull(host.wire().to(record.topic(), "", decoded).value())
            : record.value());
    if (piece.last() && replayed) {
      forget(partition, piece.runId());
    } else if (piece.last()) {
      begin(partition, record, piece.runId(), spool, decoded.getClass());
    }
  }

  private void begin(
      Partition partition,
      ConsumerRecord<String, byte[]> last,
      String runId,
      Spool spool,
      Class<? extends SpecificRecord> type) {
    long written = partition.ledger.handled() == last.offset() ? partition.ledger.written() : 0;
    partition.ledger = new Ledger(last.offset(), written);
    Receipt receipt =
        new Receipt(
            Objects.requireNonNullElse(last.key(), ""),
            runId,
            last.partition(),
            spool.firstOffset,
            last.offset());
    RunningWork running =
        new RunningWork(
            "eegflow-" + host.service().id() + "-job",
            written,
            outbox -> {
              try (Stream<SpecificRecord> records =
                  spool.read().map(value -> host.wire().decode(type, value))) {
                work.run(
                    new LongWork.Input(
                        records.iterator(),
                        receipt,
                        Instant.ofEpochMilli(last.timestamp()),
                        written > 0),
                    outbox);
              }
            });
    active = new Active(partition, last, runId, running);
    running.start();
  }

  private void advance(Active job) throws IOException, InterruptedException {
    List<Outgoing> batch = job.work().nextBatch();
    long offset = job.last().offset();
    if (job.work().isDrained()) {
      try {
        batch.addAll(job.work().closingRecords());
      } catch (UnusableRecord e) {
        batch.add(host.deadLetter(job.last(), e));
      }
      forget(job.partition(), job.runId());
      active = null;
      pending = new Pending(job.partition(), batch, new Ledger(offset + 1, 0));
    } else if (!batch.isEmpty()) {
      pending =
          new Pending(
              job.partition(),
              batch,
              new Ledger(offset, job.partition().ledger.written() + batch.size()));
    }
  }

  /** A sender that died halfway would otherwise hold the committed offset back for ever. */
  private void dropAbandonedRun() {
    for (Partition partition : partitions.values()) {
      for (Map.Entry<String, Spool> run : partition.spools.entrySet()) {
        Spool spool = run.getValue();
        if (spool.silence().compareTo(work.patience()) > 0 && membership.isAtEnd(partition.name)) {
          Outgoing letter =
              host.deadLetter(
                  partition.name.topic(),
                  partition.name.partition(),
                  spool.firstOffset,
                  "the run that starts here was never completed by its sender");
          forget(partition, run.getKey());
          pending =
              new Pending(
                  partition, List.of(letter), new Ledger(consumer.position(partition.name), 0));
          return;
        }
      }
    }
  }

  private boolean commit(Pending next) {
    Partition partition = next.partition();
    long oldest =
        partition.spools.values().stream()
            .mapToLong(spool -> spool.firstOffset)
            .min()
            .orElse(next.ledger().handled());
    boolean committed =
        membership.commit(next.records(), Map.of(partition.name, next.ledger().at(oldest)));
    if (committed) {
      partition.ledger = next.ledger();
    }
    return committed;
  }

  private static void forget(Partition partition, String runId) {
    requireNonNull(partition.spools.remove(runId)).delete();
  }
}
