package org.eegflow.runtime.streams;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.eegflow.avro.FeedChunk;
import org.eegflow.avro.FeedEnd;
import org.eegflow.avro.FeedHeader;
import org.eegflow.avro.FeedRecord;
import org.eegflow.dsp.internal.Numbers;
import org.eegflow.dsp.signal.Gap;
import org.eegflow.pipeline.Faults;
import org.eegflow.pipeline.job.Job;
import org.eegflow.pipeline.job.Sha256;
import org.eegflow.pipeline.message.AuditEvent;
import org.eegflow.pipeline.message.Chunk;
import org.eegflow.pipeline.message.Message;
import org.eegflow.pipeline.message.Outcome;
import org.eegflow.pipeline.recipe.Recipe;
import org.eegflow.pipeline.recipe.RecipeException;
import org.eegflow.pipeline.recipe.Recipes;
import org.eegflow.pipeline.step.Service;
import org.eegflow.runtime.Outgoing;
import org.eegflow.runtime.UnusableRecord;
import org.eegflow.runtime.codec.FeedShape;
import org.eegflow.runtime.codec.Slip;
import org.eegflow.runtime.host.Host;
import org.eegflow.schemas.Topic;

/**
 * Turns the feeds of one partition into jobs: drops repeats, makes gaps, and closes silent feeds.
 */
final class FeedProcessor extends HostProcessor {
  /** How long a closed session is remembered, so that its feed can come back with no new header. */
  private static final Duration MEMORY = Duration.ofDays(7);

  /** Three centuries at 100 kHz. */
  private static final long MOST_SAMPLES = 1_000_000_000_000_000L;

  private final Duration silence;
  private final Map<String, FeedShape> shapes = new HashMap<>();

  /** By this task's clock, so a feed is not blamed for the time that the service was down. */
  private final Map<String, Long> heardNanos = new HashMap<>();

  private StoredVisits visits = new StoredVisits(this);

  FeedProcessor(Host host, Duration silence) {
    super(host);
    this.silence = silence;
  }

  @Override
  public void init(ProcessorContext<String, Outgoing> context) {
    super.init(context);
    visits = new StoredVisits(this);
    shapes.clear();
    heardNanos.clear();
    context.schedule(
        Duration.ofSeconds(1),
        PunctuationType.WALL_CLOCK_TIME,
        now -> sessions().keys().forEach(this::look));
  }

  @Override
  void handle(Record<String, byte[]> record) {
    FeedRecord message = host.wire().decode(FeedRecord.class, record.headers(), record.value());
    String feed = Objects.requireNonNullElse(record.key(), "");
    FeedShape.checkNames(feed, message.getSession());
    Optional<FeedSession> known =
        session(feed).filter(session -> session.session().equals(message.getSession()));
    if (message.getBody() instanceof FeedHeader header) {
      if (known.isEmpty()) {
        begin(feed, message, new FeedShape(feed, message.getSession(), header));
      }
    } else {
      FeedSession session =
          known.orElseThrow(
              () -> new UnusableRecord("no header has opened this session of the feed"));
      if (message.getBody() instanceof FeedChunk chunk) {
        take(feed, session, chunk);
      } else {
        String reason = ((FeedEnd) message.getBody()).getReason();
        close(feed, session, "the feed ended" + (reason.isEmpty() ? "" : ": " + reason), true);
      }
    }
    heardNanos.put(feed, System.nanoTime());
  }

  private void begin(String feed, FeedRecord message, FeedShape shape) {
    StoreSection replaced = replacedSessions(feed);
    if (replaced.get(message.getSession()) != null) {
      throw new UnusableRecord("a later session of the feed has replaced this one");
    }
    Optional<FeedSession> earlier = session(feed);
    if (earlier.isPresent()) {
      close(feed, earlier.get(), "a new session of the feed began", true);
      long now = System.currentTimeMillis();
      for (String session : replaced.keys()) {
        if (now - ByteBuffer.wrap(requireNonNull(replaced.get(session))).getLong()
            > MEMORY.toMillis()) {
          replaced.put(session, null);
        }
      }
      replaced.put(earlier.get().session(), ByteBuffer.allocate(Long.BYTES).putLong(now).array());
    }
    headers().put(feed, host.wire().to(Topic.FEEDS, feed, message).value());
    shapes.put(feed, shape);
    open(feed, FeedSession.begun(message.getSession()), 0);
  }

  private FeedSession open(String feed, FeedSession session, long firstSample) {
    FeedShape shape = shape(feed);
    FeedSession opened;
    try {
      Recipe recipe = shape.recipe();
      Job job = shape.job(recipe, firstSample);
      opened = session.opened(job.runId(), firstSample);
      visits.start(
          keyOf(opened),
          Slip.of(job, Instant.now(), null),
          new Message.Start(shape.header(recipe, firstSample)),
          shape.opening(job));
    } catch (RecipeException e) {
      Job job = shape.job(Recipes.unusable(), firstSample);
      visits.end(
          new StoredVisits.Key(job.runId(), StoredVisits.Key.FIRST),
          () -> Slip.of(job, Instant.now(), null),
          Message.End.of(Outcome.failed(Faults.describe(e))),
          List.of(job.submitted()));
      opened = session.closed(true);
    }
    sessions().put(feed, opened.toBytes());
    return opened;
  }

  private void take(String feed, FeedSession known, FeedChunk sent) {
    FeedShape shape = shape(feed);
    if (sent.getFirstSample() < 0 || sent.getFirstSample() > MOST_SAMPLES) {
      throw new UnusableRecord("firstSample must be from 0 to " + MOST_SAMPLES);
    }
    Chunk chunk = new Chunk(sent.getFirstSample(), shape.rows(sent));
    int repeated = (int) Math.max(0, Math.min(chunk.length(), known.next() - chunk.start()));
    if (repeated == chunk.length()) {
      sessions().put(feed, known.after(known.next(), 0, repeated).toBytes());
      return;
    } else if (known.finished()) {
      return; // its job says why
    }
    Chunk fresh = chunk.slice(repeated, chunk.length());
    FeedSession session = known.isOpen() ? known : open(feed, known, fresh.start());
    if (!session.isOpen()) {
      return;
    } else if (fresh.start() > session.next()) {
      Gap gap = new Gap(session.stored(), (fresh.start() - session.next()) / shape.rateHz());
      visits.accept(keyOf(session), new Message.Break(gap));
    }
    visits.accept(keyOf(session), new Chunk(session.stored(), fresh.rows()));
    sessions().put(feed, session.after(fresh.end(), fresh.length(), repeated).toBytes());
  }

  private void look(String feed) {
    FeedSession session = session(feed).orElseThrow();
    long silentNanos =
        System.nanoTime() - heardNanos.computeIfAbsent(feed, key -> System.nanoTime());
    Optional<String> cancelled = host.jobs().cancellation(session.runId());
    if (session.isOpen() && cancelled.isPresent()) {
      close(feed, session, "closed for the rest of this session (" + cancelled.get() + ")", true);
    } else if (session.isOpen() && silentNanos > silence.toNanos()) {
      close(
          feed,
          session,
          "the feed was silent for " + Numbers.plain(silence.toMillis() / 1000.0) + " s",
          false);
    } else if (!session.isOpen()
        && System.currentTimeMillis() - session.closedMillis() > MEMORY.toMillis()) {
      sessions().put(feed, null);
      headers().put(feed, null);
      replacedSessions(feed).clear();
      shapes.remove(feed);
      heardNanos.remove(feed);
    }
  }

  private void close(String feed, FeedSession session, String why, boolean forGood) {
    if (session.isOpen()) {
      AuditEvent event =
          AuditEvent.ofJob(
              Service.INGESTION,
              forGood ? AuditEvent.Level.INFO : AuditEvent.Level.WARNING,
              "feed-closed",
              why
                  + "; it gave "
                  + session.stored()
                  + " samples, and "
                  + session.repeated()
                  + " repeated ones were dropped",
              Map.of(
                  "samples",
                  Long.toString(session.stored()),
                  "repeated",
                  Long.toString(session.repeated())));
      Outcome outcome =
          session.stored() == 0 ? Outcome.skipped("the feed sent no samples") : Outcome.DONE;
      visits.end(
          keyOf(session),
          () -> {
            throw new IllegalStateException("an open feed has no saved start");
          },
          Message.End.of(outcome),
          List.of(event));
    }
    sessions().put(feed, session.closed(forGood).toBytes());
  }

  private FeedShape shape(String feed) {
    return shapes.computeIfAbsent(
        feed,
        key -> {
          FeedRecord saved = host.wire().decode(FeedRecord.class, headers().get(feed));
          return new FeedShape(feed, saved.getSession(), (FeedHeader) saved.getBody());
        });
  }

  private Optional<FeedSession> session(String feed) {
    return Optional.ofNullable(sessions().get(feed)).map(FeedSession::of);
  }

  private StoreSection sessions() {
    return section("session/");
  }

  /** A header that is sent again late must not close the session that followed it. */
  private StoreSection replacedSessions(String feed) {
    return section("replaced/" + Sha256.of(feed.getBytes(UTF_8)) + "/");
  }

  private StoreSection headers() {
    return section("header/");
  }

  private static StoredVisits.Key keyOf(FeedSession session) {
    return new StoredVisits.Key(session.runId(), StoredVisits.Key.FIRST);
  }
}
