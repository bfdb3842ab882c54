package org.eegflow.runtime.client;

import java.io.IOException;
import java.util.List;
import org.eegflow.avro.FeedChannel;
import org.eegflow.avro.FeedChunk;
import org.eegflow.avro.FeedEnd;
import org.eegflow.avro.FeedHeader;
import org.eegflow.avro.FeedRecord;
import org.eegflow.dsp.signal.Header;
import org.eegflow.pipeline.Json;
import org.eegflow.pipeline.job.Job;
import org.eegflow.pipeline.recipe.Recipe;
import org.eegflow.pipeline.recipe.RecipeStep;
import org.eegflow.pipeline.step.SkipException;
import org.eegflow.runtime.Cluster;
import org.eegflow.runtime.UnusableRecord;
import org.eegflow.runtime.codec.FeedShape;
import org.eegflow.schemas.SampleBytes;
import org.eegflow.schemas.Topic;

/** Sends one session of a live feed. */
public final class FeedClient {
  private final Cluster cluster;
  private final JobClient client;
  private final String feed;
  private final String session = Job.randomId();
  private final String jobId;
  private long next;

  /** Checks the recipe against the channels, and sends the header. */
  public FeedClient(
      Cluster cluster, JobClient client, String feed, Header header, Recipe recipe, String user)
      throws IOException, InterruptedException {
    this.cluster = cluster;
    this.client = client;
    this.feed = feed;
    List<FeedChannel> channels =
        header.channels().stream()
            .map(one -> new FeedChannel(one.label(), one.type().id(), one.unit()))
            .toList();
    boolean dated = !recipe.deidentify().contains(Recipe.Identifier.DATES);
    FeedHeader sent =
        new FeedHeader(
            header.rateHz(),
            channels,
            dated ? Json.time(header.startTime()) : null,
            recipe.toJson(),
            List.of(),
            user);
    FeedShape shape;
    try {
      FeedShape.checkNames(feed, session);
      shape = new FeedShape(feed, session, sent);
    } catch (UnusableRecord e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
    Header planned = shape.header(recipe, 0);
    for (RecipeStep step : recipe.steps()) {
      try {
        planned = step.plan(planned).output();
      } catch (IllegalArgumentException | SkipException e) {
        throw new IllegalArgumentException(step.name() + ": " + e.getMessage(), e);
      }
    }
    jobId = shape.job(recipe, 0).id();
    send(sent);
  }

  public String jobId() {
    return jobId;
  }

  /** Sends samples {@code from} up to {@code to} of some rows; at most {@link Chunk#MAX_BYTES}. */
  public void samples(float[][] rows, int from, int to) throws IOException, InterruptedException {
    send(new FeedChunk(next, SampleBytes.pack(rows, from, to)));
    next += to - from;
  }

  /** Leaves some samples out, which makes a gap. */
  public void skip(long samples) {
    next += samples;
  }

  public void end(String reason) throws IOException, InterruptedException {
    send(new FeedEnd(reason));
  }

  private void send(Object body) throws IOException, InterruptedException {
    client.send(cluster.wire().to(Topic.FEEDS, feed, new FeedRecord(session, body)));
  }
}
