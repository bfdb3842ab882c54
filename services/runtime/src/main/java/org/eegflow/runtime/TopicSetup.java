package org.eegflow.runtime;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ExecutionException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.eegflow.pipeline.recipe.Recipe;
import org.eegflow.pipeline.recipe.Visit;
import org.eegflow.pipeline.step.Service;
import org.eegflow.schemas.Topic;

/** The topics that eegflow needs, with their retention; creates them, or checks that they exist. */
public final class TopicSetup {
  private static final Duration WEEK = Duration.ofDays(7);

  private TopicSetup() {}

  /** Every topic with its settings. */
  public static Map<String, Map<String, String>> all(Topics topics) {
    Map<String, Map<String, String>> all = new LinkedHashMap<>();
    for (Topic topic : Topic.values()) {
      all.put(topics.of(topic), settings(topic));
    }
    for (Service service : Service.values()) {
      all.put(topics.stage(service, false), keptFor(WEEK));
    }
    for (Service service : Topics.STREAMING) {
      all.put(topics.stage(service, true), keptFor(Duration.ofDays(1)));
      all.put(topics.changelog(topics.group(service, false)), changelog());
      all.put(topics.changelog(topics.group(service, true)), changelog());
    }
    all.put(topics.changelog(topics.group(Topics.FEEDS_GROUP)), changelog());
    return all;
  }

  /** Those that files under one recipe need. */
  public static Map<String, Map<String, String>> forRoute(Topics topics, Recipe recipe) {
    Set<String> needed = new HashSet<>(topics.exportInputs());
    Stream.of(Topic.SUBMISSIONS, Topic.JOBS, Topic.REQUESTS, Topic.DEAD_LETTERS)
        .map(topics::of)
        .forEach(needed::add);
    recipe.route().stream()
        .skip(1)
        .map(Visit::service)
        .forEach(
            service ->
                needed.addAll(
                    List.of(
                        topics.stage(service, false),
                        topics.changelog(topics.group(service, false)))));
    Map<String, Map<String, String>> wanted = all(topics);
    wanted.keySet().retainAll(needed);
    return wanted;
  }

  /**
   * Makes sure that topics exist and have one number of partitions, since a job's key must lead to
   * the same partition in all of them. New topics take the number that the others have.
   *
   * @param create false to only check
   * @throws IOException with what an operator must do
   */
  public static void ensure(
      Admin admin, Map<String, Map<String, String>> wanted, int partitions, boolean create)
      throws IOException, InterruptedException {
    Map<String, Integer> found = partitionsOf(admin, wanted.keySet());
    Set<Integer> counts = new TreeSet<>(found.values());
    if (counts.size() > 1) {
      throw new IOException(
          "all topics must have the same number of partitions, but they have "
              + new TreeMap<>(found));
    }
    int count = counts.isEmpty() ? partitions : counts.iterator().next();
    List<NewTopic> missing =
        wanted.entrySet().stream()
            .filter(topic -> !found.containsKey(topic.getKey()))
            .map(
                topic ->
                    new NewTopic(topic.getKey(), Optional.of(count), Optional.empty())
                        .configs(topic.getValue()))
            .toList();
    if (missing.isEmpty()) {
      return;
    }
    String problem =
        "these topics are missing and may not be created; create them with "
            + count
            + " partitions each: "
            + missing.stream().map(NewTopic::name).collect(joining(", "));
    if (!create) {
      throw new IOException(problem);
    }
    for (KafkaFuture<Void> creation : admin.createTopics(missing).values().values()) {
      try {
        creation.get();
      } catch (ExecutionException e) {
        if (!(e.getCause() instanceof TopicExistsException)) {
          throw e.getCause() instanceof AuthorizationException
              ? new IOException(problem, e)
              : KafkaFaults.toIo(e);
        }
      }
    }
  }

  /** Those of the topics that exist, with their number of partitions. */
  public static Map<String, Integer> partitionsOf(Admin admin, Collection<String> names)
      throws IOException, InterruptedException {
    Map<String, Integer> found = new HashMap<>();
    for (Map.Entry<String, KafkaFuture<TopicDescription>> topic :
        admin.describeTopics(names).topicNameValues().entrySet()) {
      try {
        found.put(topic.getKey(), topic.getValue().get().partitions().size());
      } catch (ExecutionException e) {
        if (!(e.getCause() instanceof UnknownTopicOrPartitionException)) {
          throw KafkaFaults.toIo(e);
        }
      }
    }
    return found;
  }

  /** Every partition of those of the topics that exist. */
  public static List<TopicPartition> partitions(Admin admin, Collection<String> names)
      throws IOException, InterruptedException {
    return partitionsOf(admin, names).entrySet().stream()
        .flatMap(
            topic ->
                IntStream.range(0, topic.getValue())
                    .mapToObj(number -> new TopicPartition(topic.getKey(), number)))
        .toList();
  }

  private static Map<String, String> settings(Topic topic) {
    return switch (topic) {
      case JOBS -> Map.of("cleanup.policy", "compact", "segment.ms", millis(Duration.ofHours(1)));
      case REQUESTS ->
          Map.of(
              "cleanup.policy",
              "compact,delete",
              "retention.ms",
              millis(WEEK),
              "segment.ms",
              millis(Duration.ofHours(1)));
      case SUBMISSIONS, FEEDS -> input();
      case AUDIT -> Map.of("retention.ms", "-1");
      case DEAD_LETTERS -> keptFor(Duration.ofDays(30));
      default -> keptFor(WEEK);
    };
  }

  private static Map<String, String> keptFor(Duration time) {
    return Map.of("retention.ms", millis(time), "segment.ms", millis(Duration.ofHours(6)));
  }

  /**
   * Retention counts from the broker's clock, so a device's old dates cannot expire its samples.
   */
  private static Map<String, String> input() {
    Map<String, String> settings = new HashMap<>(keptFor(WEEK));
    settings.put("message.timestamp.type", "LogAppendTime");
    return settings;
  }

  /**
   * State turns over quickly. Small segments let compaction keep up, and so keep recovery short.
   */
  private static Map<String, String> changelog() {
    return Map.of(
        "cleanup.policy",
        "compact",
        "segment.bytes",
        Integer.toString(32 << 20),
        "delete.retention.ms",
        millis(Duration.ofMinutes(15)),
        "min.cleanable.dirty.ratio",
        "0.2");
  }

  private static String millis(Duration time) {
    return Long.toString(time.toMillis());
  }
}
