package org.eegflow.cli.transactions;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.ApiVersions;
import org.apache.kafka.clients.ClientUtils;
import org.apache.kafka.clients.DefaultHostResolver;
import org.apache.kafka.clients.ManualMetadataUpdater;
import org.apache.kafka.clients.NetworkClient;
import org.apache.kafka.clients.NetworkClientUtils;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.metrics.Metrics;
import org.apache.kafka.common.protocol.Errors;
import org.apache.kafka.common.requests.TransactionResult;
import org.apache.kafka.common.requests.WriteTxnMarkersRequest;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.common.utils.internals.LogContext;
import org.eegflow.runtime.Cluster;
import org.eegflow.runtime.KafkaFaults;

/** Sends a partition's leader the request of {@link Admin#abortTransaction}, for a commit too. */
final class MarkerClient implements AutoCloseable {
  private static final int TIMEOUT_MILLIS = 30_000;

  /** Lets the marker carry its records' epoch, so it is refused if a later one has written. */
  private static final short SAME_EPOCH_PROTOCOL = 0;

  private final Admin admin;
  private final Metrics metrics = new Metrics();
  private final NetworkClient client;

  MarkerClient(Cluster cluster, Admin admin) {
    this.admin = admin;
    AdminClientConfig config =
        new AdminClientConfig(cluster.settings(Map.of("metadata.recovery.strategy", "none")));
    client =
        ClientUtils.createNetworkClient(
            config,
            config.getList(AdminClientConfig.BOOTSTRAP_SERVERS_CONFIG),
            "eegflow-markers",
            metrics,
            "markers",
            new LogContext(),
            new ApiVersions(),
            Time.SYSTEM,
            1,
            TIMEOUT_MILLIS,
            null,
            new ManualMetadataUpdater(),
            new DefaultHostResolver(),
            null,
            null);
  }

  void write(OpenTransaction open, boolean commit) throws IOException, InterruptedException {
    String failure = "cannot end the transaction on " + open.partition() + ": ";
    Node leader = leaderOf(open.partition());
    if (leader == null
        || !NetworkClientUtils.awaitReady(client, leader, Time.SYSTEM, TIMEOUT_MILLIS)) {
      throw new IOException(failure + "its leader does not answer; try again");
    }
    WriteTxnMarkersRequest.Builder request =
        new WriteTxnMarkersRequest.Builder(
            List.of(
                new WriteTxnMarkersRequest.TxnMarkerEntry(
                    open.producerId(),
                    open.epoch(),
                    open.coordinatorEpoch(),
                    commit ? TransactionResult.COMMIT : TransactionResult.ABORT,
                    List.of(open.partition()),
                    SAME_EPOCH_PROTOCOL)));
    Map<Errors, Integer> answers =
        NetworkClientUtils.sendAndReceive(
                client,
                client.newClientRequest(
                    leader.idString(), request, Time.SYSTEM.milliseconds(), true),
                Time.SYSTEM)
            .responseBody()
            .errorCounts();
    for (Errors answer : answers.keySet()) {
      if (answer != Errors.NONE) {
        throw new IOException(failure + answer.message(), answer.exception());
      }
    }
  }

  @Override
  public void close() {
    client.close();
    metrics.close();
  }

  private Node leaderOf(TopicPartition partition) throws IOException, InterruptedException {
    try {
      return admin
          .describeTopics(List.of(partition.topic()))
          .allTopicNames()
          .get()
          .values()
          .iterator()
          .next()
          .partitions()
          .get(partition.partition())
          .leader();
    } catch (ExecutionException e) {
      throw KafkaFaults.toIo(e);
    }
  }
}
