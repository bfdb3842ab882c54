package org.eegflow.gateway;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.eegflow.avro.AuditRecord;
import org.eegflow.avro.JobStatus;
import org.eegflow.pipeline.Json;
import org.eegflow.runtime.Cluster;
import org.eegflow.runtime.client.AuditHistory;
import org.eegflow.runtime.codec.ResultDecoder;

/**
 * A job's audit trail. The topic has the events of a run under way and of readers; the folder has
 * earlier runs.
 */
final class Trail {
  private Trail() {}

  /** The latest events of both, each once and in the order of time, as audit.jsonl has them. */
  static List<JsonNode> of(JobStatus job, Cluster cluster, JobFolder folder) throws IOException {
    List<String> lines = new ArrayList<>();
    for (AuditRecord event : AuditHistory.of(job, cluster)) {
      lines.add(
          Json.write(
              ResultDecoder.audit(event)
                  .toTree(
                      job.getId(), event.getOrigin().getRunId(), job.getName(), event.getUser())));
    }
    Optional<Path> file = folder.own("audit.jsonl");
    if (file.isPresent()) {
      lines.addAll(Files.readAllLines(file.get()));
    }
    Map<List<String>, JsonNode> events = new LinkedHashMap<>();
    for (String line : lines) {
      JsonNode event = Json.read(line);
      events.putIfAbsent(
          Stream.of("time", "stepNumber", "action", "message")
              .map(name -> event.path(name).asText())
              .toList(),
          event);
    }
    return events.values().stream()
        .sorted(Comparator.comparing(event -> Instant.parse(event.path("time").asText())))
        .skip(Math.max(0, events.size() - AuditHistory.MOST_EVENTS))
        .toList();
  }
}
