package org.eegflow.runtime.streams;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.eegflow.avro.StageRecord;
import org.eegflow.avro.StageStart;
import org.eegflow.pipeline.message.AuditEvent;
import org.eegflow.pipeline.message.Message;
import org.eegflow.pipeline.recipe.Visit;
import org.eegflow.pipeline.state.JobState;
import org.eegflow.runtime.UnusableRecord;
import org.eegflow.runtime.codec.Headers;
import org.eegflow.runtime.codec.Slip;
import org.eegflow.runtime.codec.StageCodec;
import org.eegflow.runtime.host.Host;
import org.eegflow.runtime.host.HostedVisit;

/**
 * The visits that one task has under way. They work in memory and are saved to the store after
 * every message; a task that starts afresh brings each one back when its next message comes.
 */
final class StoredVisits {
  private static final String START = "start";

  private final HostProcessor processor;
  private final Map<String, Open> open = new HashMap<>();

  private record Open(HostedVisit visit, JobState state) {}

  /** Names a visit: a job may come to one service twice. The visit to ingestion has step -1. */
  record Key(String runId, int step) {
    static final int FIRST = -1;

    String prefix() {
      return "visit/" + runId + "/" + step + "/";
    }
  }

  StoredVisits(HostProcessor processor) {
    this.processor = processor;
  }

  /** Begins a visit. The host's own events go before those of the steps. */
  void start(Key key, Slip slip, Message.Start start, List<AuditEvent> events) {
    if (find(key).isPresent()) {
      throw new UnusableRecord("a second start for one recording");
    }
    Open visit = create(key, slip);
    StageRecord saved =
        new StageRecord(
            key.runId(), key.step(), new StageStart(slip.info(), Headers.toAvro(start.header())));
    Host host = processor.host;
    section(key)
        .put(
            START,
            host.wire()
                .to(host.topics().stage(host.service(), slip.job().isLive()), "", saved)
                .value());
    visit.visit().announce();
    events.forEach(visit.visit().chain()::publish);
    visit.visit().accept(start);
    visit.state().save();
  }

  void accept(Key key, Message message) {
    Open visit =
        find(key)
            .orElseThrow(() -> new UnusableRecord("samples of a recording whose start never came"));
    visit.visit().accept(message);
    visit.state().save();
  }

  /** Ends a visit, which need not have started. */
  void end(Key key, Supplier<Slip> slip, Message.End end, List<AuditEvent> events) {
    Open visit = find(key).orElseGet(() -> create(key, slip.get()));
    events.forEach(visit.visit().chain()::publish);
    visit.visit().accept(end);
    open.remove(key.prefix());
    section(key).clear();
  }

  StoreSection section(Key key) {
    return processor.section(key.prefix());
  }

  private Optional<Open> find(Key key) {
    Open visit = open.get(key.prefix());
    byte[] saved = visit == null ? section(key).get(START) : null;
    if (saved != null) {
      StageStart start =
          (StageStart) processor.host.wire().decode(StageRecord.class, saved).getBody();
      visit = create(key, Slip.of(start.getJob()));
      visit.visit().chain().resume((Message.Start) StageCodec.decode(start));
    }
    return Optional.ofNullable(visit);
  }

  private Open create(Key key, Slip slip) {
    Visit visit =
        key.step() == Key.FIRST ? slip.job().recipe().route().get(0) : slip.visitFrom(key.step());
    if (visit.service() != processor.host.service()) {
      throw new UnusableRecord("its next step belongs to " + visit.service().id());
    }
    JobState state = new JobState(section(key));
    Open created = new Open(new HostedVisit(processor.host, slip, visit, state, processor), state);
    open.put(key.prefix(), created);
    return created;
  }
}
