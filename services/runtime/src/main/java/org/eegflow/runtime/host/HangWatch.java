package org.eegflow.runtime.host;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;
import static java.util.stream.Collectors.toUnmodifiableSet;

import java.io.IOException;
import java.time.Duration;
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
import org.apache.kafka.common.errors.GroupAuthorizationException;
import org.eegflow.runtime.Cluster;
import org.eegflow.runtime.KafkaFaults;
import org.eegflow.runtime.TopicSetup;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Notices a transaction that outlives its timeout: readers stay stopped at one offset, or a group's
 * offsets stay pending.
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
  private final Set<String> hiddenGroups = new HashSet<>();
  private volatile Set<Hold> hanging = Set.of();

  /**
   * Where an open transaction holds readers.
   *
   * @param group the one whose offset in the partition is pending; empty for the partition's
   *     records
   * @param at with its metadata, which is all that long work moves on; null before a first commit
   */
  private record Hold(TopicPartition partition, String group, @Nullable OffsetAndMetadata at) {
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
      for (Map.Entry<String, List<String>> group : inputs.entrySet()) {
        if (!hiddenGroups.contains(group.getKey())) {
          List<TopicPartition> read =
              partitions.stream().filter(one -> group.getValue().contains(one.topic())).toList();
          holds.addAll(heldOffsets(admin, group.getKey(), read));
        }
      }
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
        .filter(end -> end.getValue().offset() < requireNonNull(written.get(end.getKey())).offset())
        .map(end -> new Hold(end.getKey(), "", new OffsetAndMetadata(end.getValue().offset())))
        .toList();
  }

  private List<Hold> heldOffsets(Admin admin, String group, List<TopicPartition> inputs)
      throws ExecutionException, InterruptedException {
    Map<String, ListConsumerGroupOffsetsSpec> asked =
        Map.of(group, new ListConsumerGroupOffsetsSpec().topicPartitions(inputs));
    Set<TopicPartition> stable;
    try {
      // Asked for stable offsets, the client leaves out those that are pending.
      stable =
          admin
              .listConsumerGroupOffsets(
                  asked, new ListConsumerGroupOffsetsOptions().requireStable(true))
              .partitionsToOffsetAndMetadata()
              .get()
              .keySet();
    } catch (ExecutionException e) {
      if (!(e.getCause() instanceof GroupAuthorizationException)) {
        throw e;
      }
      LOG.warn("not authorized to describe the group {}, so a hang on it is not shown here", group);
      hiddenGroups.add(group);
      return List.of();
    }
    if (stable.containsAll(inputs)) {
      return List.of();
    }
    Map<TopicPartition, OffsetAndMetadata> committed =
        admin.listConsumerGroupOffsets(asked).partitionsToOffsetAndMetadata().get();
    return inputs.stream()
        .filter(input -> !stable.contains(input))
        .map(input -> new Hold(input, group, committed.get(input)))
        .toList();
  }
}
