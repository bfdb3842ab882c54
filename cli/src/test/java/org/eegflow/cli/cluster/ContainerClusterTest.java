package org.eegflow.cli.cluster;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.condition.EnabledIf;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.Network;
import org.testcontainers.containers.wait.strategy.Wait;
import org.testcontainers.kafka.KafkaContainer;

/** The same promises on Apache Kafka's image and Confluent's own registry. */
@EnabledIf(value = "hasDocker", disabledReason = "needs a Docker engine")
class ContainerClusterTest extends ClusterContract {

  static boolean hasDocker() {
    String home = System.getProperty("user.home");
    boolean configured =
        System.getenv("DOCKER_HOST") != null
            || Stream.of("/var/run/docker.sock", home + "/.docker/run/docker.sock")
                .anyMatch(socket -> Files.exists(Path.of(socket)));
    return configured && DockerClientFactory.instance().isDockerAvailable();
  }

  @Override
  List<String> startCluster(Path folder) {
    Network network = Network.newNetwork();
    open.push(network);
    KafkaContainer kafka =
        new KafkaContainer("apache/kafka:4.2.0").withNetwork(network).withListener("kafka:19092");
    open.push(kafka);
    kafka.start();
    GenericContainer<?> registry =
        new GenericContainer<>("confluentinc/cp-schema-registry:8.2.0")
            .withNetwork(network)
            .withExposedPorts(8081)
            .withEnv("SCHEMA_REGISTRY_HOST_NAME", "registry")
            .withEnv("SCHEMA_REGISTRY_LISTENERS", "http://0.0.0.0:8081")
            .withEnv("SCHEMA_REGISTRY_KAFKASTORE_BOOTSTRAP_SERVERS", "kafka:19092")
            .waitingFor(Wait.forHttp("/subjects"));
    open.push(registry);
    registry.start();
    return List.of(
        kafka.getBootstrapServers(),
        "http://" + registry.getHost() + ":" + registry.getMappedPort(8081));
  }
}
