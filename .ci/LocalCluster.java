import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.logging.LogManager;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.ScramCredentialInfo;
import org.apache.kafka.clients.admin.ScramMechanism;
import org.apache.kafka.clients.admin.UserScramCredentialAlteration;
import org.apache.kafka.clients.admin.UserScramCredentialUpsertion;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.eegflow.cli.embedded.EmbeddedBroker;
import org.eegflow.cli.embedded.EmbeddedRegistry;

/**
 * A broker and a registry for check-deploy.py. It does the part of Strimzi's operators: it makes
 * the topics, users and access rules that the manifests declare. Its argument is a JSON file.
 */
public final class LocalCluster {
  private static final ObjectMapper JSON = new ObjectMapper();

  public static void main(String[] args) throws Exception {
    LogManager.getLogManager().reset();
    JsonNode plan = JSON.readTree(new File(args[0]));
    var broker =
        new EmbeddedBroker(
            Path.of(plan.get("folder").asText()),
            plan.get("port").asInt(),
            texts(plan.get("settings")));
    EmbeddedRegistry.inMemory(plan.get("registryPort").asInt());
    try (Admin admin = Admin.create(Map.of("bootstrap.servers", broker.bootstrap()))) {
      List<JsonNode> users = plan.get("users").valueStream().toList();
      if (!users.isEmpty()) {
        admin
            .createTopics(plan.get("topics").valueStream().map(LocalCluster::topic).toList())
            .all()
            .get();
        admin
            .alterUserScramCredentials(users.stream().map(user -> password(user, plan)).toList())
            .all()
            .get();
        admin.createAcls(users.stream().flatMap(LocalCluster::rules).toList()).all().get();
      }
    }
    System.out.println("the cluster is ready");
    Thread.currentThread().join();
  }

  /** There is one broker, so there is one replica. */
  private static NewTopic topic(JsonNode topic) {
    return new NewTopic(
            topic.at("/metadata/name").asText(),
            Optional.of(topic.at("/spec/partitions").asInt()),
            Optional.empty())
        .configs(texts(topic.at("/spec/config")));
  }

  private static UserScramCredentialAlteration password(JsonNode user, JsonNode plan) {
    return new UserScramCredentialUpsertion(
        user.at("/metadata/name").asText(),
        new ScramCredentialInfo(ScramMechanism.SCRAM_SHA_512, 4096),
        plan.get("password").asText());
  }

  private static Stream<AclBinding> rules(JsonNode user) {
    String principal = "User:" + user.at("/metadata/name").asText();
    return user.at("/spec/authorization/acls")
        .valueStream()
        .flatMap(rule -> bindings(principal, rule));
  }

  private static Stream<AclBinding> bindings(String principal, JsonNode rule) {
    var resource =
        new ResourcePattern(
            ResourceType.valueOf(constant(rule.at("/resource/type"))),
            rule.at("/resource/name").asText(),
            Map.of("literal", PatternType.LITERAL, "prefix", PatternType.PREFIXED)
                .get(rule.at("/resource/patternType").asText("literal")));
    return rule.get("operations")
        .valueStream()
        .map(
            name ->
                new AccessControlEntry(
                    principal, "*", AclOperation.valueOf(constant(name)), AclPermissionType.ALLOW))
        .map(entry -> new AclBinding(resource, entry));
  }

  /** Strimzi's transactionalId is Kafka's TRANSACTIONAL_ID. */
  private static String constant(JsonNode name) {
    return name.asText().replaceAll("(?<=[a-z])(?=[A-Z])", "_").toUpperCase(Locale.ROOT);
  }

  private static Map<String, String> texts(JsonNode object) {
    Map<String, String> texts = new HashMap<>();
    object.forEachEntry((name, value) -> texts.put(name, value.asText()));
    return texts;
  }
}
