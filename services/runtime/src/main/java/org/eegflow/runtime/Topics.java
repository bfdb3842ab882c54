package org.eegflow.runtime;

import static org.eegflow.dsp.internal.Checks.require;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.eegflow.avro.StageRecord;
import org.eegflow.pipeline.step.Service;
import org.eegflow.schemas.Topic;

/** The names of the topics and consumer groups under one prefix. */
public record Topics(String prefix) {
  /** The services that run in Kafka Streams. */
  public static final List<Service> STREAMING =
      List.of(
          Service.INGESTION,
          Service.REFERENCING,
          Service.FILTERING,
          Service.WINDOWING,
          Service.SPECTROGRAM);

  /** What export gathers into files. */
  public static final List<Topic> RESULTS =
      List.of(
          Topic.RECORDINGS,
          Topic.EPOCHS,
          Topic.METRICS,
          Topic.SPECTROGRAMS,
          Topic.ATTACHMENTS,
          Topic.AUDIT);

  /** The one state store of each Streams application. */
  public static final String STORE = "state";

  public static final String SUBMISSIONS_GROUP = "submissions";
  public static final String FEEDS_GROUP = "feeds";
  public static final String REVIEWS_GROUP = "reviews";

  public Topics {
    require(
        prefix.matches("[A-Za-z0-9._-]{1,100}"),
        "the topic prefix may have only letters, digits, '.', '_' and '-', got '%s'",
        prefix);
  }

  public String of(Topic topic) {
    return topic.withPrefix(prefix);
  }

  /** Live feeds have their own, so that they never queue behind files. */
  public String stage(Service service, boolean live) {
    return prefix + "stage." + lane(service, live);
  }

  /** The group, and Streams application, that reads a stage topic. */
  public String group(Service service, boolean live) {
    return group(lane(service, live));
  }

  public String group(String name) {
    return prefix + name;
  }

  /**
   * Every group of the services, with the topics that it reads. A member's transactional id starts
   * with its group and a dash.
   */
  public Map<String, List<String>> inputsByGroup() {
    Map<String, List<String>> inputs = new TreeMap<>();
    for (Service service : Service.values()) {
      for (boolean live : List.of(false, true)) {
        inputs.put(group(service, live), List.of(stage(service, live)));
      }
    }
    inputs.put(group(Service.EXPORT, false), exportInputs());
    inputs.put(group(SUBMISSIONS_GROUP), List.of(of(Topic.SUBMISSIONS)));
    inputs.put(group(FEEDS_GROUP), List.of(of(Topic.FEEDS)));
    inputs.put(group(REVIEWS_GROUP), List.of(of(Topic.REVIEWS)));
    return inputs;
  }

  public String changelog(String group) {
    return group + "-" + STORE + "-changelog";
  }

  /** The result topics, and the one that says when a job's results are whole. */
  public List<String> exportInputs() {
    return Stream.concat(RESULTS.stream().map(this::of), Stream.of(stage(Service.EXPORT, false)))
        .toList();
  }

  /** The record that a topic carries; empty for a topic that is not ours. */
  public Optional<Class<? extends SpecificRecord>> typeOf(String topic) {
    for (Topic known : Topic.values()) {
      if (of(known).equals(topic)) {
        return Optional.of(known.type());
      }
    }
    return isStage(topic) ? Optional.of(StageRecord.class) : Optional.empty();
  }

  /** Whether a topic lies between two services. */
  public boolean isStage(String topic) {
    return topic.startsWith(prefix + "stage.");
  }

  private static String lane(Service service, boolean live) {
    return service.id() + (live && STREAMING.contains(service) ? ".live" : "");
  }
}
