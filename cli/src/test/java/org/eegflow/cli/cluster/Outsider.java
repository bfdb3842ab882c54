package org.eegflow.cli.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Predicate;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.eegflow.avro.AuditRecord;
import org.eegflow.avro.DeadLetter;
import org.eegflow.avro.JobStatus;
import org.eegflow.pipeline.job.Submission;
import org.eegflow.pipeline.recipe.Recipe;
import org.eegflow.runtime.Cluster;
import org.eegflow.runtime.Outgoing;
import org.eegflow.runtime.TopicSetup;
import org.eegflow.runtime.client.Follower;
import org.eegflow.runtime.client.JobClient;
import org.eegflow.runtime.client.JobTable;
import org.eegflow.schemas.Topic;

/** What a client outside the services can do and see. */
public final class Outsider implements AutoCloseable {
  static final Duration PATIENCE = Duration.ofMinutes(3);

  public final Cluster cluster;
  public final JobTable jobs;
  public final JobClient client;

  public Outsider(Cluster cluster) throws IOException {
    this.cluster = cluster;
    jobs = JobTable.open(cluster);
    client = new JobClient(cluster);
  }

  /** Uploads a file, and waits for that run's end. */
  public JobStatus publish(Path file, Recipe recipe) throws Exception {
    Submission submission = Fixtures.submission(file, recipe);
    client.upload(submission, false);
    return endOfRun(submission.job().runId());
  }

  public JobStatus endOfRun(String runId) {
    return until(() -> jobs.ofRun(runId).filter(JobTable::isAtRest));
  }

  public JobStatus endOfJob(String id) {
    return until(() -> jobs.reported(id).filter(JobTable::isAtRest));
  }

  public static <T> T until(Callable<Optional<T>> found) {
    return await()
        .atMost(PATIENCE)
        .pollInterval(Duration.ofMillis(20))
        .pollDelay(Duration.ZERO)
        .until(found, Optional::isPresent)
        .orElseThrow();
  }

  /** Every committed record of a topic so far. */
  public List<ConsumerRecord<String, byte[]>> raw(String topic) throws Exception {
    List<ConsumerRecord<String, byte[]>> records = Collections.synchronizedList(new ArrayList<>());
    try (Follower follower =
        new Follower(cluster, List.of(topic), Follower.From.START, records::add)) {
      follower.catchUp();
    }
    return List.copyOf(records);
  }

  public <T extends SpecificRecord> List<T> read(Topic topic, Class<T> type, String key)
      throws Exception {
    return raw(cluster.topics().of(topic)).stream()
        .filter(record -> key.equals(record.key()) && record.value() != null)
        .map(record -> cluster.wire().decode(type, record.value()))
        .toList();
  }

  public List<AuditRecord> audit(String jobId) throws Exception {
    return read(Topic.AUDIT, AuditRecord.class, jobId);
  }

  /** The topics that services take work from. */
  List<String> inputTopics() {
    return TopicSetup.all(cluster.topics()).keySet().stream()
        .filter(topic -> topic.matches(".*(submissions|feeds|stage\\.[a-z.]+)"))
        .toList();
  }

  /** Sends garbage, an unknown schema id and a tombstone. */
  void poison(String topic, String key, String marker) throws Exception {
    client.send(new Outgoing(topic, key, marker.getBytes(UTF_8)));
    client.send(
        new Outgoing(
            topic,
            key,
            ByteBuffer.allocate(5 + marker.length())
                .put((byte) 0)
                .putInt(987_654)
                .put(marker.getBytes(UTF_8))
                .array()));
    client.send(new Outgoing(topic, key, null));
  }

  /** Checks that each topic's three poisoned records became one dead letter each. */
  void expectDeadLetters(List<String> topics, int times, String marker) throws Exception {
    String letters = cluster.topics().of(Topic.DEAD_LETTERS);
    Predicate<DeadLetter> ours =
        letter -> letter.getReason().matches(".*(wire format|987654|tombstone).*");
    List<DeadLetter> found =
        await()
            .atMost(PATIENCE)
            .pollInterval(Duration.ofMillis(300))
            .until(
                () ->
                    raw(letters).stream()
                        .map(record -> cluster.wire().decode(DeadLetter.class, record.value()))
                        .filter(ours)
                        .toList(),
                list -> list.size() >= 3 * times * topics.size());
    for (String topic : topics) {
      assertThat(
              found.stream()
                  .filter(letter -> letter.getTopic().equals(topic))
                  .map(letter -> letter.getPartition() + "@" + letter.getOffset()))
          .as("dead letters of " + topic)
          .hasSize(3 * times)
          .doesNotHaveDuplicates();
    }
    assertThat(raw(letters))
        .noneMatch(
            record ->
                (record.key() + new String(record.value(), StandardCharsets.ISO_8859_1))
                    .contains(marker));
  }

  @Override
  public void close() {
    jobs.close();
    client.close();
  }
}
