package org.eegflow.cli.server;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumSet;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.logging.Level;
import org.eegflow.cli.Closer;
import org.eegflow.cli.FmaCheck;
import org.eegflow.cli.Logs;
import org.eegflow.cli.embedded.EmbeddedBroker;
import org.eegflow.cli.embedded.EmbeddedRegistry;
import org.eegflow.cli.embedded.Janitor;
import org.eegflow.cli.transactions.Recovery;
import org.eegflow.gateway.Gateway;
import org.eegflow.pipeline.step.Service;
import org.eegflow.runtime.Cluster;
import org.eegflow.runtime.Services;
import org.eegflow.runtime.observe.Meters;
import org.eegflow.schemas.Topic;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code serve} command. */
@Command(
    description =
        "Runs a broker, a registry, every service and the console in one process, and keeps their data.",
    footer = {
      "",
      "Example:",
      "  eegflow serve --data eeg-data",
      "  eegflow publish recordings/ --recipe spectrogram --wait"
    })
public final class ServeCommand implements Callable<Integer> {
  /** Enough for a few more copies of a service to join in. */
  private static final int PARTITIONS = 4;

  @Option(
      names = "--data",
      paramLabel = "DIR",
      defaultValue = "${env:EEGFLOW_DATA:-eegflow-data}",
      description =
          "Holds the topics, and the results in results/JOB_ID (EEGFLOW_DATA; default eegflow-data).")
  private Path data = Path.of("");

  @Option(
      names = "--port",
      paramLabel = "N",
      defaultValue = "${env:EEGFLOW_PORT:-8080}",
      description = "The console's port (EEGFLOW_PORT; default 8080).")
  private int port;

  @Option(
      names = "--kafka-port",
      paramLabel = "N",
      defaultValue = "${env:EEGFLOW_KAFKA_PORT:-9092}",
      description = "Kafka's port, always on loopback (EEGFLOW_KAFKA_PORT; default 9092).")
  private int kafkaPort;

  @Option(
      names = "--registry-port",
      paramLabel = "N",
      defaultValue = "${env:EEGFLOW_REGISTRY_PORT:-8081}",
      description =
          "The registry's port, always on loopback (EEGFLOW_REGISTRY_PORT; default 8081).")
  private int registryPort;

  @Mixin private ServiceOptions options = new ServiceOptions();
  @Mixin private GatewayOptions console = new GatewayOptions();

  @Override
  public Integer call() throws IOException, InterruptedException {
    Daemon.run(this::serve);
    return 0;
  }

  private void serve(Closer closer) throws IOException, InterruptedException {
    DataFolder folder = closer.add(new DataFolder(data));
    Meters meters = new Meters();
    Services.Settings settings =
        options.settings(Files.createDirectories(folder.results()), folder.scratch(), meters);
    Gateway.Settings listening =
        console.settings(options.address(), port, folder.results(), folder.scratch());
    Logs.asJson("serve", Level.OFF);
    FmaCheck.warning().ifPresent(LoggerFactory.getLogger(ServeCommand.class)::warn);
    Readiness readiness = new Readiness();
    Gateway gateway = closer.add(new Gateway(listening, readiness, meters));
    readiness.enter("starting the Kafka broker, which checks its files after a crash");
    // There is no second broker to hold a copy, so what it has goes to disk within a second.
    Map<String, String> durable =
        Map.of("log.flush.interval.ms", "1000", "log.flush.scheduler.interval.ms", "1000");
    EmbeddedBroker broker = closer.add(new EmbeddedBroker(folder.kafka(), kafkaPort, durable));
    EmbeddedRegistry registry =
        closer.add(EmbeddedRegistry.storedIn(broker.bootstrap(), registryPort));
    Cluster cluster =
        new Cluster(broker.bootstrap(), registry.url(), Topic.DEFAULT_PREFIX, Map.of());
    readiness.enter("ending the transactions that were left open");
    readiness.patiently(
        () -> {
          Recovery.run(cluster);
          return cluster;
        });
    readiness.awaitCluster(cluster, PARTITIONS, true);
    Services services =
        closer.add(readiness.patiently(() -> new Services(cluster, settings, true)));
    for (Service service : Service.values()) {
      meters.expect(service);
      services.start(service, EnumSet.allOf(Services.Lane.class));
    }
    closer.add(
        new Janitor(cluster, services.groups(), cluster.topics()::isStage, Duration.ofMinutes(1)));
    services.start(readiness.patiently(() -> gateway.connect(cluster, services.jobs())));
    meters.watch(services.applications(), services.hangs());
    readiness.watch(
        cluster,
        services,
        () ->
            System.out.printf(
                "eegflow is ready. Ctrl-C stops it.%n  console   http://127.0.0.1:%d%n  Kafka     %s%n  registry  %s%n  results   %s%n",
                gateway.port(), broker.bootstrap(), registry.url(), folder.results()));
  }
}
