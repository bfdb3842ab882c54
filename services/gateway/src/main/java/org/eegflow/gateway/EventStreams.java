package org.eegflow.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import org.eegflow.avro.JobStatus;
import org.eegflow.pipeline.Json;
import org.eegflow.runtime.client.JobTable;

/**
 * Server-sent events. Each stream writes from its own thread and sends only the latest state, so a
 * slow reader holds up nobody and piles up nothing.
 */
final class EventStreams {
  private static final int MOST_STREAMS = 100;
  private static final long TICK_MILLIS = 250;

  /** A comment this often keeps proxies from closing a stream, and finds readers who have gone. */
  private static final int TICKS_A_HEARTBEAT = 8;

  private final Supplier<Backend> backend;
  private final Semaphore room = new Semaphore(MOST_STREAMS);

  private interface Source {
    /** Adds the events that are due. */
    void poll(StringBuilder events) throws IOException, InterruptedException;
  }

  EventStreams(Supplier<Backend> backend) {
    this.backend = backend;
  }

  void addTo(RoutesConfig routes) {
    routes.get("/api/events", this::jobs);
    routes.get("/api/live", this::feeds);
  }

  private void jobs(Context context) throws IOException, InterruptedException {
    Backend cluster = backend.get();
    Set<String> changed = ConcurrentHashMap.newKeySet();
    cluster.changes.put(context, changed);
    try {
      stream(
          context,
          cluster,
          events -> {
            for (String id : List.copyOf(changed)) {
              changed.remove(id);
              cluster
                  .jobs
                  .find(id)
                  .ifPresent(job -> add(events, "job", Json.write(JobTable.toTree(job))));
            }
          });
    } finally {
      cluster.changes.remove(context);
    }
  }

  private void feeds(Context context) throws IOException, InterruptedException {
    Backend cluster = backend.get();
    Map<String, Long> seen = new HashMap<>();
    stream(
        context,
        cluster,
        events -> {
          Map<String, Tile> tiles = cluster.feeds.tiles();
          seen.keySet().retainAll(tiles.keySet());
          for (Map.Entry<String, Tile> tile : tiles.entrySet()) {
            Optional<Tile.Update> update =
                tile.getValue().since(seen.getOrDefault(tile.getKey(), 0L), tile.getKey());
            Optional<JobStatus> job = cluster.jobs.find(tile.getKey());
            if (update.isPresent() && job.isPresent()) {
              cluster.auditRead(job.get(), Guard.user(context), "the live view");
              seen.put(tile.getKey(), update.get().version());
              add(events, "feed", update.get().json());
            }
          }
        });
  }

  private void stream(Context context, Backend cluster, Source source)
      throws IOException, InterruptedException {
    if (!room.tryAcquire()) {
      throw new Refusal(
          503,
          MOST_STREAMS + " event streams are open already; close some, or run another gateway");
    }
    try {
      context.contentType("text/event-stream; charset=utf-8").header("X-Accel-Buffering", "no");
      OutputStream out = context.res().getOutputStream();
      for (long tick = 0; cluster.isReady(); tick++) {
        StringBuilder events = new StringBuilder(tick % TICKS_A_HEARTBEAT == 0 ? ":\n\n" : "");
        source.poll(events);
        out.write(events.toString().getBytes(UTF_8));
        out.flush();
        Thread.sleep(TICK_MILLIS);
      }
    } finally {
      room.release();
    }
  }

  private static void add(StringBuilder events, String name, String json) {
    events.append("event: ").append(name).append("\ndata: ").append(json).append("\n\n");
  }
}
