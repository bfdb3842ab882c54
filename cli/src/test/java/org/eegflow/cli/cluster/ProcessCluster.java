package org.eegflow.cli.cluster;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import org.eegflow.cli.Main;
import org.eegflow.pipeline.step.Service;
import org.eegflow.runtime.Cluster;
import org.eegflow.runtime.TopicSetup;

/** A broker, a registry and every service, each a process of its own. */
final class ProcessCluster implements AutoCloseable {
  final Path root;
  final Child broker;
  final Child registry;
  final Map<Service, Child> services = new EnumMap<>(Service.class);
  final Outsider outside;

  private final Iterator<Integer> ports = Child.freePorts();
  private final Map<Child, Integer> probes = new HashMap<>();
  private final Deque<AutoCloseable> open = new ArrayDeque<>();
  private final Map<String, String> environment;
  private final int registryPort;

  ProcessCluster(Path root) throws Exception {
    this.root = root;
    int kafkaPort = ports.next();
    registryPort = ports.next();
    String bootstrap = "127.0.0.1:" + kafkaPort;
    String url = "http://127.0.0.1:" + registryPort;
    pointResultsAt(Files.createDirectory(root.resolve("volume")));
    // Short timeouts, so that a dead member's work moves on in seconds.
    environment =
        Map.of(
            "EEGFLOW_BOOTSTRAP",
            bootstrap,
            "EEGFLOW_REGISTRY",
            url,
            "EEGFLOW_PARTITIONS",
            "2",
            "EEGFLOW_RESULTS",
            results().toString(),
            "EEGFLOW_SCRATCH",
            root.resolve("scratch").toString(),
            "EEGFLOW_FEED_SILENCE",
            "10min",
            "EEGFLOW_KAFKA_SESSION_TIMEOUT_MS",
            "6000",
            "EEGFLOW_KAFKA_TRANSACTION_TIMEOUT_MS",
            "10000");
    try {
      // The first service starts before its cluster, and must wait for it.
      services.put(Service.EXPORT, service(Service.EXPORT));
      broker =
          keep(
              new Child(
                  root.resolve("broker.log"),
                  Map.of(),
                  StandaloneMain.class,
                  "broker",
                  root.resolve("kafka"),
                  kafkaPort));
      await().atMost(Outsider.PATIENCE).until(() -> broker.output().contains("ready"));
      registry =
          keep(
              new Child(
                  root.resolve("registry.log"),
                  Map.of(),
                  StandaloneMain.class,
                  "registry",
                  bootstrap,
                  registryPort));
      awaitReady(services.get(Service.EXPORT));
      for (Service service : EnumSet.complementOf(EnumSet.of(Service.EXPORT))) {
        services.put(service, service(service));
      }
      services.values().forEach(this::awaitReady);
      outside = keep(new Outsider(new Cluster(bootstrap, url, "eeg.", Map.of())));
      TopicSetup.all(outside.cluster.topics()).keySet().forEach(outside.cluster.wire()::register);
      outside.cluster.wire().waitForRegistry(true);
    } catch (Exception | Error e) {
      close();
      throw e;
    }
  }

  /** Starts one more copy. */
  synchronized Child service(Service service) throws IOException {
    int port = ports.next();
    Child child =
        keep(
            new Child(
                root.resolve(service.id() + "-" + port + ".log"),
                environment,
                Main.class,
                "service",
                service.id(),
                "--port",
                port));
    probes.put(child, port);
    return child;
  }

  void awaitReady(Child service) {
    await()
        .atMost(Outsider.PATIENCE)
        .pollInterval(Duration.ofMillis(200))
        .until(() -> Child.get(probes.get(service), "/health/ready").isPresent());
  }

  Path results() {
    return root.resolve("results");
  }

  /** The results folder is a link, since permissions do not stop root from writing. */
  void pointResultsAt(Path target) throws IOException {
    Files.move(
        Files.createSymbolicLink(root.resolve("next"), target),
        results(),
        StandardCopyOption.ATOMIC_MOVE);
  }

  private synchronized <T extends AutoCloseable> T keep(T thing) {
    open.push(thing);
    return thing;
  }

  @Override
  public synchronized void close() throws Exception {
    while (!open.isEmpty()) {
      open.pop().close();
    }
  }
}
