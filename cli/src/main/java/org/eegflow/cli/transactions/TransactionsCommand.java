package org.eegflow.cli.transactions;

import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.errors.AuthorizationException;
import org.eegflow.cli.ClusterOptions;
import org.eegflow.cli.Main;
import org.eegflow.runtime.Cluster;
import org.eegflow.runtime.KafkaFaults;
import org.eegflow.runtime.TopicSetup;
import org.eegflow.schemas.Topic;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code transactions} command. */
@Command(
    description =
        "Lists the Kafka transactions that hang after a broker's crash, and can end them.",
    footer = {
      "",
      "Its exit status is 1 while one hangs. It needs an administrator's login.",
      "",
      "Example:",
      "  eegflow transactions --finish --bootstrap kafka:9092"
    })
public final class TransactionsCommand implements Callable<Integer> {
  @Option(
      names = "--finish",
      description = "End each as Kafka had decided, and abort one with no decision on record.")
  private boolean finish;

  @Mixin private ClusterOptions options = new ClusterOptions();

  @Override
  public Integer call() throws IOException, InterruptedException {
    Cluster cluster = options.cluster();
    try (Admin admin = cluster.admin()) {
      String jobs = cluster.topics().of(Topic.JOBS);
      if (TopicSetup.partitions(admin, List.of(jobs)).isEmpty()) {
        throw new IOException(
            "there is no topic " + jobs + " at " + cluster.bootstrap() + "; check --prefix");
      }
      Transactions transactions = new Transactions(cluster, admin);
      List<Finding> open = transactions.find(topic -> topic.startsWith(cluster.topics().prefix()));
      for (Finding found : open) {
        if (finish && found.fate().hangs()) {
          transactions.finish(found);
          System.out.println(found.describeFinished());
        } else {
          System.out.println(found.describe());
        }
      }
      if (finish || open.stream().noneMatch(found -> found.fate().hangs())) {
        System.out.println("no transaction hangs");
        return 0;
      }
      System.out.println("add --finish to end what hangs");
      return Main.FAILED;
    } catch (IOException e) {
      if (Stream.<Throwable>iterate(e, Objects::nonNull, Throwable::getCause)
          .anyMatch(AuthorizationException.class::isInstance)) {
        throw new IOException(
            "this login has too few rights ("
                + KafkaFaults.describe(e)
                + "); it must read eegflow's topics, __consumer_offsets and __transaction_state,"
                + " and to finish it must alter the cluster",
            e);
      }
      throw e;
    }
  }
}
