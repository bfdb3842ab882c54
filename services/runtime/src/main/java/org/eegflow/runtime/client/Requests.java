package org.eegflow.runtime.client;

import java.time.Instant;
import org.eegflow.avro.RequestRecord;
import org.eegflow.runtime.Cluster;
import org.eegflow.runtime.Outgoing;
import org.eegflow.schemas.Topic;

/** The keys and records of the requests topic. */
public final class Requests {
  public static final String QUEUED = "queued";
  public static final String CANCEL = "cancel";

  private Requests() {}

  public static Outgoing cancel(
      Cluster cluster, String jobId, String runId, String user, String reason) {
    return cluster
        .wire()
        .to(
            Topic.REQUESTS,
            key(CANCEL, runId),
            new RequestRecord(CANCEL, jobId, runId, "", "", user, Instant.now(), reason));
  }

  /** Takes a run off the queue. */
  public static Outgoing taken(Cluster cluster, String runId) {
    return new Outgoing(cluster.topics().of(Topic.REQUESTS), key(QUEUED, runId), null);
  }

  static Outgoing queued(
      Cluster cluster, String jobId, String runId, String name, String recipe, String user) {
    return cluster
        .wire()
        .to(
            Topic.REQUESTS,
            key(QUEUED, runId),
            new RequestRecord(QUEUED, jobId, runId, name, recipe, user, Instant.now(), ""));
  }

  static String key(String kind, String runId) {
    return kind + ":" + runId;
  }
}
