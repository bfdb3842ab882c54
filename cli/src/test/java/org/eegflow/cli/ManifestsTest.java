package org.eegflow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eegflow.pipeline.step.Service;
import org.eegflow.runtime.TopicSetup;
import org.eegflow.runtime.Topics;
import org.eegflow.schemas.Topic;
import org.junit.jupiter.api.Test;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;

/** The names in deploy/ follow the code's. .ci/check-deploy.py runs the services on them. */
class ManifestsTest {
  private static final Topics TOPICS = new Topics(Topic.DEFAULT_PREFIX);
  private static final String STRIMZI = "overlays/strimzi/";
  private static final ObjectMapper JSON = new ObjectMapper();

  /** The topic is empty for a group that reads several. */
  private record Reader(Service service, String group, String topic) {}

  @Test
  void strimziMakesEveryTopicAsAServiceWould() throws IOException {
    Map<String, JsonNode> declared = new HashMap<>();
    read(STRIMZI + "topics.yaml")
        .path("items")
        .forEach(
            topic -> declared.put(topic.at("/metadata/name").asText(), topic.at("/spec/config")));
    Map<String, JsonNode> wanted = new HashMap<>();
    TopicSetup.all(TOPICS)
        .forEach((name, settings) -> wanted.put(name, JSON.valueToTree(settings)));
    assertThat(declared).containsExactlyInAnyOrderEntriesOf(wanted);
  }

  @Test
  void kedaWatchesEveryGroupOnItsTopic() throws IOException {
    List<String> watched =
        read("components/keda/scaled-objects.yaml")
            .path("items")
            .findParents("consumerGroup")
            .stream()
            .map(
                trigger ->
                    trigger.path("consumerGroup").asText() + " " + trigger.path("topic").asText())
            .toList();
    assertThat(watched)
        .containsExactlyInAnyOrderElementsOf(
            readers().stream().map(one -> one.group() + " " + one.topic()).toList());
  }

  @Test
  void everyTopicRuleNamesATopic() throws IOException {
    Set<String> topics = TopicSetup.all(TOPICS).keySet();
    for (String file : List.of("service-users.yaml", "client-users.yaml", "step-rights.yaml")) {
      assertThat(read(STRIMZI + file).findValues("resource"))
          .filteredOn(
              resource ->
                  resource.path("type").asText().equals("topic") && !covers(resource, "_schemas"))
          .isNotEmpty()
          .allMatch(resource -> topics.stream().anyMatch(topic -> covers(resource, topic)));
    }
  }

  @Test
  void onlyItsOwnServiceMayJoinAGroupReadItsInputOrKeepItsState() throws IOException {
    for (Reader reader : readers()) {
      String own = "eegflow-" + reader.service().id();
      assertThat(allowed("Read", "group", reader.group())).as(reader.group()).containsExactly(own);
      assertThat(allowed("Write", "transactionalId", reader.group() + "-1"))
          .as(reader.group())
          .containsExactly(own);
      String input =
          reader.topic().isEmpty() ? TOPICS.stage(Service.EXPORT, false) : reader.topic();
      assertThat(allowed("Read", "topic", input)).as(input).containsExactly(own);
      String changelog = TOPICS.changelog(reader.group());
      if (TopicSetup.all(TOPICS).containsKey(changelog)) {
        assertThat(allowed("Read", "topic", changelog)).as(changelog).containsExactly(own);
        assertThat(allowed("Write", "topic", changelog)).as(changelog).containsExactly(own);
      }
    }
    for (String topic : TOPICS.exportInputs()) {
      assertThat(allowed("Read", "topic", topic)).as(topic).contains("eegflow-export");
    }
  }

  private static List<Reader> readers() {
    List<Reader> readers = new ArrayList<>();
    readers.add(
        new Reader(
            Service.INGESTION,
            TOPICS.group(Topics.SUBMISSIONS_GROUP),
            TOPICS.of(Topic.SUBMISSIONS)));
    readers.add(
        new Reader(Service.INGESTION, TOPICS.group(Topics.FEEDS_GROUP), TOPICS.of(Topic.FEEDS)));
    readers.add(new Reader(Service.EXPORT, TOPICS.group("reviews"), TOPICS.of(Topic.REVIEWS)));
    for (Service service : Service.values()) {
      readers.add(
          new Reader(
              service,
              TOPICS.group(service, false),
              service == Service.EXPORT ? "" : TOPICS.stage(service, false)));
    }
    Topics.STREAMING.forEach(
        service ->
            readers.add(
                new Reader(service, TOPICS.group(service, true), TOPICS.stage(service, true))));
    return readers;
  }

  /** The users who may do something to a resource. */
  private static List<String> allowed(String operation, String type, String name)
      throws IOException {
    List<JsonNode> stepRights = read(STRIMZI + "step-rights.yaml").findValues("value");
    List<String> users = new ArrayList<>();
    for (String file : List.of("service-users.yaml", "client-users.yaml")) {
      for (JsonNode user : read(STRIMZI + file).path("items")) {
        List<JsonNode> rules =
            new ArrayList<>(
                user.at("/metadata/labels").has("eegflow/rights") ? stepRights : List.of());
        user.at("/spec/authorization/acls").forEach(rules::add);
        if (rules.stream()
            .filter(
                rule ->
                    rule.at("/resource/type").asText().equals(type)
                        && covers(rule.path("resource"), name))
            .flatMap(rule -> rule.path("operations").valueStream())
            .anyMatch(one -> one.asText().equals(operation))) {
          users.add(user.at("/metadata/name").asText());
        }
      }
    }
    return users;
  }

  private static boolean covers(JsonNode resource, String name) {
    String pattern = resource.path("name").asText();
    return resource.path("patternType").asText().equals("prefix")
        ? name.startsWith(pattern)
        : name.equals(pattern);
  }

  private static JsonNode read(String file) throws IOException {
    LoaderOptions options = new LoaderOptions();
    options.setMaxAliasesForCollections(1000);
    Object tree = new Yaml(options).load(Files.readString(Path.of("../deploy", file)));
    return JSON.valueToTree(tree);
  }
}
