package org.eegflow.runtime.host;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;
import static java.util.stream.Collectors.toUnmodifiableSet;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsOptions;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsSpec;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsResult.ListOffsetsResultInfo;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.eegflow.runtime.Cluster;
import org.eegflow.runtime.KafkaFaults;
import org.eegflow.runtime.TopicSetup;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Notices a transaction that outlives its timeout: readers stay stopped at one offset, or a group's
 * offsets stay pending. It needs no right that a service does not have anyway.
 *
 * <p>One thread calls {@link #look}, and any may ask what it found.
 */
public final class HangWatch {
  private static final Logger LOG = LoggerFactory.getLogger(HangWatch.class);

  /** Twice the interval at which a broker, by default, aborts what has timed out. */
  private static final Duration GRACE = Duration.ofSeconds(20);

  private final Cluster cluster;
  private final Duration limit;
  private final Map<Hold, Long> sinceNanos = new HashMap<>();
  private volatile Set<Hold> hanging = Set.of();

  /**
   * Where an open transaction holds readers.
   *
   * @param group the one whose offset in the partition is pending; empty for the partition's
   *     records
   */
  private record Hold(TopicPartition partition, String group, long offset) {
    String place() {
      return group.isEmpty() ? partition.toString() : "the offset of " + group + " in " + partition;
    }
  }

  public HangWatch(Cluster cluster) {
    this.cluster = cluster;
    limit = cluster.transactionTimeout().plus(GRACE);
  }

  /**
   * Looks once at all of eegflow's topics, and at some groups. Call it every few seconds.
   *
   * @param inputs by group, the topics that it reads
   */
  public void look(Admin admin, Map<String, List<String>> inputs, long nowNanos)
      throws IOException, InterruptedException {
    Set<Hold> holds = new HashSet<>();
    try {
      List<TopicPartition> partitions =
          TopicSetup.partitions(admin, TopicSetup.all(cluster.topics()).keySet());
      holds.addAll(heldRecords(admin, partitions));
      holds.addAll(heldOffsets(admin, inputs, partitions));
    } catch (ExecutionException e) {
      throw KafkaFaults.toIo(e);
    }
    sinceNanos.keySet().retainAll(holds);
    holds.forEach(hold -> sinceNanos.putIfAbsent(hold, nowNanos));
    Set<Hold> before = hanging;
    hanging =
        sinceNanos.entrySet().stream()
            .filter(hold -> nowNanos - hold.getValue() > limit.toNanos())
            .map(Map.Entry::getKey)
            .collect(toUnmodifiableSet());
    if (!hanging.equals(before)) {
      problem()
          .ifPresentOrElse(
              problem -> LOG.error("{}", problem), () -> LOG.info("no transaction hangs any more"));
    }
  }

  /** Call it when Kafka is away: it ends no transaction then, so that time must not count. */
  public void missedLook() {
    sinceNanos.keySet().retainAll(hanging);
  }

  /** What hangs, with the way out. */
  public Optional<String> problem() {
    Set<Hold> now = hanging;
    return now.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "a hanging transaction has held "
                + now.stream().map(Hold::place).sorted().collect(joining(", "))
                + " for over "
                + limit.toSeconds()
                + " s, and all work behind it waits; end it with 'eegflow transactions --finish',"
                + " and do not abort it by hand, as it may have been committed");
  }

  /** Whether a reader that seems to be at the end of a partition may not be. */
  public boolean holds(TopicPartition partition) {
    return hanging.stream().anyMatch(hold -> hold.partition().equals(partition));
  }

  public boolean holdsTopic(String topic) {
    return hanging.stream().anyMatch(hold -> hold.partition().topic().equals(topic));
  }

  /** In how many partitions records are held. */
  public long heldRecords() {
    return hanging.stream().filter(hold -> hold.group().isEmpty()).count();
  }

  /** In how many partitions a group's offset is held. */
  public long heldOffsets() {
    return hanging.stream().filter(hold -> !hold.group().isEmpty()).count();
  }

  private static List<Hold> heldRecords(Admin admin, List<TopicPartition> partitions)
      throws ExecutionException, InterruptedException {
    Map<TopicPartition, OffsetSpec> latest =
        partitions.stream().collect(toMap(one -> one, one -> OffsetSpec.latest()));
    Map<TopicPartition, ListOffsetsResultInfo> written = admin.listOffsets(latest).all().get();
    Map<TopicPartition, ListOffsetsResultInfo> readable =
        admin
            .listOffsets(latest, new ListOffsetsOptions(IsolationLevel.READ_COMMITTED))
            .all()
            .get();
    return readable.entrySet().stream()
        .map(end -> new Hold(end.getKey(), "", end.getValue().offset()))
        .filter(end -> end.offset() < requireNonNull(written.get(end.partition())).offset())
        .toList();
  }

  private static List<Hold> heldOffsets(
      Admin admin, Map<String, List<String>> inputs, List<TopicPartition> partitions)
      throws ExecutionException, InterruptedException {
    Map<String, ListConsumerGroupOffsetsSpec> asked = new HashMap<>();
    inputs.forEach(
        (group, topics) ->
            asked.put(
                group,
                new ListConsumerGroupOffsetsSpec()
                    .topicPartitions(
                        partitions.stream().filter(one -> topics.contains(one.topic())).toList())));
    List<Hold> holds = new ArrayList<>();
    if (!asked.isEmpty()) {
      // Asked for stable offsets, the client leaves out those that are pending.
      Map<String, Map<TopicPartition, OffsetAndMetadata>> stable =
          admin
              .listConsumerGroupOffsets(
                  asked, new ListConsumerGroupOffsetsOptions().requireStable(true))
              .all()
              .get();
      admin
          .listConsumerGroupOffsets(asked)
          .all()
          .get()
          .forEach(
              (group, offsets) ->
                  offsets.forEach(
                      (partition, at) -> {
                        if (!requireNonNull(stable.get(group)).containsKey(partition)) {
                          holds.add(new Hold(partition, group, at == null ? -1 : at.offset()));
                        }
                      }));
    }
    return holds;
  }
}
