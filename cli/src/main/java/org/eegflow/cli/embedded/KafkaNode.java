package org.eegflow.cli.embedded;

import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import kafka.server.BrokerServer;
import kafka.server.ControllerServer;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import kafka.server.Server;
import kafka.server.SharedServer;
import kafka.server.StandardFaultHandlerFactory;
import org.apache.kafka.common.errors.BrokerIdNotRegisteredException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.message.RequestHeaderData;
import org.apache.kafka.common.security.auth.KafkaPrincipal;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.controller.ControllerRequestContext;
import org.apache.kafka.raft.QuorumConfig;
import org.apache.kafka.server.ServerSocketFactory;
import org.slf4j.LoggerFactory;

/**
 * Kafka's controller and broker as one node, started so that the broker never loses its partitions.
 *
 * <p>{@link KafkaRaftServer} starts the two back to back. The broker then leads under the
 * registration of the process before it, until the controller fences that. A transaction
 * coordinator takes a partition with no leader for deleted and skips its marker, so a transaction
 * that is ending just then stays open for ever. Here the old registration goes first.
 */
final class KafkaNode implements AutoCloseable {
  private static final int PATIENCE_MINUTES = 5;

  private final SharedServer shared;
  private final ControllerServer controller;
  private final BrokerServer broker;

  KafkaNode(KafkaConfig config) {
    var stored =
        KafkaRaftServer.initializeLogDirs(config, LoggerFactory.getLogger(KafkaNode.class), "");
    shared =
        new SharedServer(
            config,
            stored._1(),
            Time.SYSTEM,
            Server.initializeMetrics(config, Time.SYSTEM, stored._1().clusterId().orElseThrow()),
            CompletableFuture.completedFuture(
                QuorumConfig.parseVoterConnections(config.quorumConfig().voters())),
            QuorumConfig.parseBootstrapServers(config.quorumConfig().bootstrapServers()),
            new StandardFaultHandlerFactory(),
            ServerSocketFactory.INSTANCE);
    controller = new ControllerServer(shared, KafkaRaftServer.configSchema(), stored._2());
    broker = new BrokerServer(shared);
  }

  /**
   * Returns once the broker takes requests.
   *
   * @param hasRun false if its folder was formatted just now
   */
  void start(boolean hasRun) throws ExecutionException, InterruptedException {
    controller.startup();
    if (hasRun) {
      dropOldRegistration();
    }
    broker.startup();
  }

  @Override
  public void close() {
    broker.shutdown();
    controller.shutdown();
  }

  private void dropOldRegistration() throws ExecutionException, InterruptedException {
    await(controller.controller()::isActive);
    try {
      controller
          .controller()
          .unregisterBroker(
              new ControllerRequestContext(
                  new RequestHeaderData(), KafkaPrincipal.ANONYMOUS, OptionalLong.empty()),
              shared.nodeId())
          .get();
    } catch (ExecutionException e) {
      // The process before may have ended before it registered.
      if (!(e.getCause() instanceof BrokerIdNotRegisteredException)) {
        throw e;
      }
    }
    // The broker starts from the loader's view, which follows the controller's.
    long written = shared.raftManager().client().logEndOffset() - 1;
    await(() -> shared.loader().lastAppliedOffset() >= written);
  }

  private static void await(BooleanSupplier done) throws InterruptedException {
    long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(PATIENCE_MINUTES);
    while (!done.getAsBoolean()) {
      if (System.nanoTime() - deadline > 0) {
        throw new TimeoutException(
            "its controller has not read its log in " + PATIENCE_MINUTES + " minutes");
      }
      Thread.sleep(10);
    }
  }
}
