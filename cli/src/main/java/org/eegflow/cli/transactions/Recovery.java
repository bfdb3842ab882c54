package org.eegflow.cli.transactions;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RemoveMembersFromConsumerGroupOptions;
import org.apache.kafka.common.KafkaFuture;
import org.eegflow.runtime.Cluster;
import org.eegflow.runtime.KafkaFaults;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Clears what the process before has left on the broker of {@code serve}. */
public final class Recovery {
  private static final Logger LOG = LoggerFactory.getLogger(Recovery.class);

  private Recovery() {}

  /**
   * Finishes every hanging transaction. It also ends the services' open transactions and their
   * places in their groups, for whose timeouts the new ones would wait half a minute. A copy of a
   * service in another process goes on from its last commit. Call it before any service starts.
   */
  public static void run(Cluster cluster) throws IOException, InterruptedException {
    Set<String> groups = cluster.topics().inputsByGroup().keySet();
    try (Admin admin = cluster.admin()) {
      Transactions transactions = new Transactions(cluster, admin);
      List<String> ours = new ArrayList<>();
      for (Finding found : transactions.find(topic -> true)) {
        if (found.fate().hangs()) {
          transactions.finish(found);
          LOG.warn("{}", found.describeFinished());
        } else if (groups.stream().anyMatch(group -> found.name().startsWith(group + "-"))) {
          ours.add(found.name());
        }
      }
      // Fencing aborts only what the coordinator has not yet decided.
      List<KafkaFuture<Void>> shortcuts =
          new ArrayList<>(List.of(admin.fenceProducers(ours).all()));
      for (String group : groups) {
        shortcuts.add(
            admin
                .removeMembersFromConsumerGroup(group, new RemoveMembersFromConsumerGroupOptions())
                .all());
      }
      for (KafkaFuture<Void> shortcut : shortcuts) {
        try {
          shortcut.get();
        } catch (ExecutionException e) {
          LOG.debug("nothing to end, or its timeout will: {}", KafkaFaults.describe(e));
        }
      }
    }
  }
}
