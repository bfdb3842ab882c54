package org.eegflow.cli;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.eegflow.pipeline.recipe.Recipe;
import org.eegflow.runtime.Cluster;
import org.eegflow.runtime.KafkaFaults;
import org.eegflow.runtime.Topics;

/** Knows whether the services that a run waits for are there, by their consumer groups. */
final class ServicePresence {
  private static final Duration BETWEEN_LOOKS = Duration.ofSeconds(5);
  private static final Duration MOST_ABSENCE = Duration.ofMinutes(2);

  private final Admin admin;
  private final Cluster cluster;
  private final List<String> groups;
  private Instant seen = Instant.now();

  /** Watches the services on a recipe's route. */
  ServicePresence(Admin admin, Cluster cluster, Recipe recipe) {
    this.admin = admin;
    this.cluster = cluster;
    Topics topics = cluster.topics();
    groups =
        recipe.route().stream()
            .map(
                visit ->
                    visit.isFirst()
                        ? topics.group(Topics.SUBMISSIONS_GROUP)
                        : topics.group(visit.service(), false))
            .distinct()
            .toList();
  }

  /** Whether an ingestion service takes submissions. */
  boolean takesSubmissions() throws IOException, InterruptedException {
    return hasMembers(groups.get(0));
  }

  /** Throws once the cluster, or one of the services, has stayed away for long. */
  void check() throws IOException, InterruptedException {
    Duration since = Duration.between(seen, Instant.now());
    if (since.compareTo(BETWEEN_LOOKS) < 0) {
      return;
    }
    try {
      for (String group : groups) {
        if (!hasMembers(group)) {
          throw new IOException(
              "no instance of " + group + " runs on the cluster; start that service");
        }
      }
      seen = Instant.now();
    } catch (IOException e) {
      if (since.compareTo(MOST_ABSENCE) > 0) {
        throw e;
      }
    }
  }

  private boolean hasMembers(String group) throws IOException, InterruptedException {
    try {
      return admin.describeConsumerGroups(List.of(group)).all().get().values().stream()
          .anyMatch(found -> !found.members().isEmpty());
    } catch (ExecutionException e) {
      if (e.getCause() instanceof GroupIdNotFoundException) {
        return false;
      }
      throw new IOException(
          "cannot use Kafka at "
              + cluster.bootstrap()
              + ": "
              + KafkaFaults.describe(e)
              + "; check --bootstrap",
          e);
    }
  }
}
