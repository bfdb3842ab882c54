package org.eegflow.cli.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.eegflow.dsp.internal.Checks.require;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import kafka.server.KafkaConfig;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.metadata.storage.Formatter;
import org.eegflow.runtime.KafkaFaults;

/** A real Kafka broker, with its KRaft controller, inside this process and on loopback. */
public final class EmbeddedBroker implements AutoCloseable {
  private static final String LOOPBACK = "127.0.0.1";

  private final KafkaNode node;
  private final int port;

  /**
   * Starts a broker on the data in a folder, which may be empty.
   *
   * @param port 0 for any free one
   * @param overrides broker settings beside those for a single small node
   */
  public EmbeddedBroker(Path folder, int port, Map<String, String> overrides) throws IOException {
    int controllerPort;
    // Holding both at once makes them differ, and tells early and plainly if one is taken.
    try (ServerSocket broker = reserve(port);
        ServerSocket controller = reserve(0)) {
      this.port = broker.getLocalPort();
      controllerPort = controller.getLocalPort();
    }
    Properties settings = settings(this.port, controllerPort);
    settings.put("log.dir", folder.toAbsolutePath().toString());
    settings.putAll(overrides);
    require(
        !folder.toAbsolutePath().toString().contains(","),
        "Kafka cannot keep its data in %s, since the path has a comma",
        folder);
    boolean hasRun = Files.exists(folder.resolve("meta.properties"));
    if (!hasRun) {
      format(folder);
    }
    node = new KafkaNode(KafkaConfig.fromProps(settings, false));
    try {
      node.start(hasRun);
    } catch (InterruptedException e) {
      node.close();
      Thread.currentThread().interrupt();
      throw new IOException("stopped while the embedded Kafka broker started", e);
    } catch (ExecutionException | RuntimeException e) {
      node.close();
      throw new IOException(
          "the embedded Kafka broker did not start: " + KafkaFaults.describe(e), e);
    }
  }

  public String bootstrap() {
    return LOOPBACK + ":" + port;
  }

  @Override
  public void close() {
    node.close();
  }

  private static ServerSocket reserve(int port) throws IOException {
    try {
      return new ServerSocket(port, 1, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}));
    } catch (IOException e) {
      throw new IOException(
          "cannot listen on port "
              + port
              + " ("
              + e.getMessage()
              + "); stop what uses it, or choose another with --kafka-port",
          e);
    }
  }

  private static void format(Path folder) throws IOException {
    String path = Files.createDirectories(folder).toAbsolutePath().toString();
    try {
      new Formatter()
          .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
          .setNodeId(1)
          .setClusterId(Uuid.randomUuid().toString())
          .setControllerListenerName("CONTROLLER")
          .setMetadataLogDirectory(path)
          .addDirectory(path)
          .run();
    } catch (Exception e) {
      throw new IOException("cannot prepare " + folder + " for Kafka: " + e.getMessage(), e);
    }
  }

  private static Properties settings(int port, int controllerPort) {
    String address = LOOPBACK + ":" + port;
    String controller = LOOPBACK + ":" + controllerPort;
    String text =
        """
        process.roles=broker,controller
        node.id=1
        listeners=PLAINTEXT://%1$s,CONTROLLER://%2$s
        advertised.listeners=PLAINTEXT://%1$s
        controller.listener.names=CONTROLLER
        controller.quorum.voters=1@%2$s
        auto.create.topics.enable=false
        offsets.topic.replication.factor=1
        offsets.topic.num.partitions=1
        transaction.state.log.replication.factor=1
        transaction.state.log.min.isr=1
        transaction.state.log.num.partitions=1
        transaction.abort.timed.out.transaction.cleanup.interval.ms=1000
        share.coordinator.state.topic.replication.factor=1
        share.coordinator.state.topic.min.isr=1
        group.initial.rebalance.delay.ms=0
        group.min.session.timeout.ms=1000
        group.coordinator.threads=1
        group.coordinator.append.linger.ms=0
        controlled.shutdown.enable=false
        broker.heartbeat.interval.ms=500
        controller.quorum.append.linger.ms=0
        num.network.threads=2
        num.io.threads=4
        background.threads=2
        socket.send.buffer.bytes=-1
        socket.receive.buffer.bytes=-1
        log.segment.bytes=134217728
        log.index.size.max.bytes=1048576
        log.cleaner.dedupe.buffer.size=16777216
        """
            .formatted(address, controller);
    Properties settings = new Properties();
    text.lines().map(line -> line.split("=", 2)).forEach(pair -> settings.put(pair[0], pair[1]));
    // No other broker could take over, and fencing this one after a pause would lose markers just
    // as a restart can. KafkaNode does not wait for the session of the process before.
    settings.put("broker.session.timeout.ms", Integer.toString(Integer.MAX_VALUE));
    return settings;
  }
}
