package org.eegflow.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.eegflow.avro.AuditRecord;
import org.eegflow.avro.JobStatus;
import org.eegflow.avro.MetricsRecord;
import org.eegflow.avro.RecordingRecord;
import org.eegflow.avro.SignalChunk;
import org.eegflow.avro.SpectrogramRecord;
import org.eegflow.pipeline.job.Sha256;
import org.eegflow.pipeline.recipe.Recipe;
import org.eegflow.runtime.codec.Parts;
import org.eegflow.schemas.Topic;

/** Demands a direct run's results, on disk and on the topics, with nothing lost or twice. */
final class ExactlyOnce {
  private final Outsider outside;
  private final Path results;
  private final Map<Topic, List<ConsumerRecord<String, byte[]>>> topics =
      new EnumMap<>(Topic.class);

  /** Reads the topics as they are now, so the jobs must have ended. */
  ExactlyOnce(Outsider outside, Path results) throws Exception {
    this.outside = outside;
    this.results = results;
    for (Topic topic : List.of(Topic.SPECTROGRAMS, Topic.RECORDINGS, Topic.METRICS, Topic.AUDIT)) {
      topics.put(topic, outside.raw(outside.cluster.topics().of(topic)));
    }
  }

  /** The recipe must export the signal, at the file's rate. Gives the number of pictures. */
  int expect(JobStatus job, Path file, Recipe recipe) throws Exception {
    assertThat(job.getState()).as(job.getName() + ": " + job.getReason()).isEqualTo("done");
    Map<String, String> direct =
        Fixtures.direct(file, recipe, file.resolveSibling("direct-" + job.getName()));
    assertThat(Fixtures.hashes(results.resolve(job.getId()).toRealPath())).isEqualTo(direct);
    List<String> pictures =
        direct.keySet().stream().filter(name -> name.endsWith(".png")).map(direct::get).toList();
    assertThat(
            read(Topic.SPECTROGRAMS, SpectrogramRecord.class, job)
                .map(one -> Sha256.of(Parts.bytes(one.getContent()))))
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(pictures);
    long next = 0;
    for (RecordingRecord record : read(Topic.RECORDINGS, RecordingRecord.class, job).toList()) {
      if (record.getBody() instanceof SignalChunk chunk) {
        assertThat(chunk.getFirstSample()).isEqualTo(next);
        next += chunk.getSamples().remaining() / Float.BYTES / chunk.getChannels();
      }
    }
    assertThat(next).isEqualTo(Fixtures.samples(file)[0].length);
    assertThat(
            read(Topic.METRICS, MetricsRecord.class, job)
                .flatMap(batch -> batch.getValues().stream()))
        .doesNotHaveDuplicates();
    assertThat(
            read(Topic.AUDIT, AuditRecord.class, job)
                .map(event -> event.getStepNumber() + event.getMessage()))
        .doesNotHaveDuplicates()
        .contains("0done");
    return pictures.size();
  }

  private <T extends SpecificRecord> Stream<T> read(Topic topic, Class<T> type, JobStatus job) {
    return topics.get(topic).stream()
        .filter(record -> job.getId().equals(record.key()) && record.value() != null)
        .map(record -> outside.cluster.wire().decode(type, record.value()));
  }
}
