package org.eegflow.runtime.streams;

import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.eegflow.avro.Part;
import org.eegflow.avro.StageEnd;
import org.eegflow.avro.StageRecord;
import org.eegflow.pipeline.message.Message;
import org.eegflow.runtime.Outgoing;
import org.eegflow.runtime.UnusableRecord;
import org.eegflow.runtime.codec.Parts;
import org.eegflow.runtime.codec.Slip;
import org.eegflow.runtime.codec.StageCodec;
import org.eegflow.runtime.host.Host;

/** Runs a service's streaming steps on the recordings of one partition of its stage topic. */
final class StageProcessor extends HostProcessor {
  private final boolean live;
  private StoredVisits visits = new StoredVisits(this);

  StageProcessor(Host host, boolean live) {
    super(host);
    this.live = live;
  }

  @Override
  public void init(ProcessorContext<String, Outgoing> context) {
    super.init(context);
    // After an aborted transaction, what is in memory is ahead of the store.
    visits = new StoredVisits(this);
  }

  @Override
  void handle(Record<String, byte[]> record) {
    StageRecord stage = host.wire().decode(StageRecord.class, record.headers(), record.value());
    if (stage.getStep() < 0) {
      throw new UnusableRecord("its step is negative");
    }
    StoredVisits.Key key = new StoredVisits.Key(Slip.checkId(stage.getRunId()), stage.getStep());
    Object body = stage.getBody();
    if (body instanceof Part part) {
      join(key, part).ifPresent(whole -> take(key, whole));
    } else {
      take(key, body);
    }
  }

  private void take(StoredVisits.Key key, Object body) {
    Message message = StageCodec.decode(body);
    if (message instanceof Message.Start start) {
      visits.start(key, StageCodec.slipOf(body).orElseThrow(), start, List.of());
      hurry();
    } else if (message instanceof Message.End end) {
      try {
        visits.end(key, () -> StageCodec.slipOf(body).orElseThrow(), end, List.of());
      } catch (UnusableRecord e) {
        host.giveUp((StageEnd) body, e, this::send);
      }
      hurry();
    } else {
      visits.accept(key, message);
    }
  }

  /** Feeds commit often anyway, and a ward that connects at once must not cost a commit a bed. */
  private void hurry() {
    if (!live) {
      context.commit();
    }
  }

  /** Parts wait in the store, since a commit may fall between them. */
  private Optional<Object> join(StoredVisits.Key key, Part part) {
    StoreSection waiting = section(key.prefix() + "parts/");
    waiting.put(Integer.toString(part.getPart()), Parts.bytes(part.getContent()));
    if (part.getPart() < part.getParts()) {
      return Optional.empty();
    }
    ByteArrayOutputStream whole = new ByteArrayOutputStream();
    try {
      for (int number = 1; number <= part.getParts(); number++) {
        byte[] content = waiting.get(Integer.toString(number));
        if (content == null) {
          throw new UnusableRecord("part " + number + " of " + part.getParts() + " never came");
        }
        whole.writeBytes(content);
      }
    } finally {
      waiting.clear();
    }
    return Optional.of(host.wire().decode(StageRecord.class, whole.toByteArray()).getBody());
  }
}
