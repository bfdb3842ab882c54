package org.eegflow.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.eegflow.avro.AttachmentRecord;
import org.eegflow.avro.MetricsRecord;
import org.eegflow.pipeline.Json;
import org.eegflow.pipeline.message.Result;
import org.eegflow.runtime.Cluster;
import org.eegflow.runtime.UnusableRecord;
import org.eegflow.runtime.client.Follower;
import org.eegflow.runtime.client.JobTable;
import org.eegflow.runtime.codec.Parts;
import org.eegflow.schemas.Topic;

/** The latest seconds of every running feed, from the result topics. */
final class LiveFeeds implements AutoCloseable {
  private static final int MOST_FEEDS = 256;

  private final Cluster cluster;
  private final JobTable jobs;
  private final Map<String, Tile> tiles = new ConcurrentHashMap<>();
  private final Follower follower;

  LiveFeeds(Cluster cluster, JobTable jobs) throws IOException {
    this.cluster = cluster;
    this.jobs = jobs;
    jobs.onChange(
        job -> {
          if (JobTable.isAtRest(job)) {
            tiles.remove(job.getId());
          }
        });
    follower =
        new Follower(
            cluster,
            Stream.of(Topic.METRICS, Topic.ATTACHMENTS).map(cluster.topics()::of).toList(),
            Follower.From.NOW,
            Cluster.UNHURRIED,
            this::take);
  }

  /** By job. */
  Map<String, Tile> tiles() {
    tiles.keySet().removeIf(id -> !isRunningFeed(id));
    return tiles;
  }

  @Override
  public void close() {
    follower.close();
  }

  private void take(ConsumerRecord<String, byte[]> record) {
    String id = record.key();
    if (id == null
        || !isRunningFeed(id)
        || (tiles.size() >= MOST_FEEDS && !tiles.containsKey(id))) {
      return;
    }
    Tile tile = tiles.computeIfAbsent(id, key -> new Tile());
    SpecificRecord decoded = cluster.wire().decode(record);
    if (decoded instanceof MetricsRecord metrics) {
      tile.add(metrics.getValues());
    } else if (decoded instanceof AttachmentRecord file
        && file.getPath().equals(Result.Attachment.LIVE_TRACE)) {
      String trace = new String(Parts.bytes(file.getContent()), UTF_8);
      if (!Json.isObjectLine(trace)) {
        throw new UnusableRecord("a live trace is not a line of JSON");
      }
      tile.add(trace);
    }
  }

  private boolean isRunningFeed(String id) {
    return jobs.reported(id).filter(job -> job.getLive() && !JobTable.isAtRest(job)).isPresent();
  }
}
