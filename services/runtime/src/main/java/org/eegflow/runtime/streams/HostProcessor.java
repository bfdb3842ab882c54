package org.eegflow.runtime.streams;

import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.eegflow.dsp.internal.Parallel;
import org.eegflow.runtime.Outgoing;
import org.eegflow.runtime.Topics;
import org.eegflow.runtime.UnusableRecord;
import org.eegflow.runtime.host.Host;
import org.eegflow.runtime.host.Outbox;

/** What the processors share: the store, the way out, and dead letters for what they cannot use. */
@SuppressWarnings("NullAway.Init") // Streams calls init before anything else
abstract class HostProcessor implements Processor<String, byte[], String, Outgoing>, Outbox {
  final Host host;
  ProcessorContext<String, Outgoing> context;

  HostProcessor(Host host) {
    this.host = host;
  }

  /** Throws {@link UnusableRecord} before it has changed anything. */
  abstract void handle(Record<String, byte[]> record);

  @Override
  public void init(ProcessorContext<String, Outgoing> newContext) {
    context = newContext;
  }

  @Override
  public final void process(Record<String, byte[]> record) {
    host.telemetry().consumed(host.service(), record.value() == null ? 0 : record.value().length);
    try {
      Parallel.occupyCore(() -> handle(record));
    } catch (UnusableRecord e) {
      RecordMetadata from = context.recordMetadata().orElseThrow();
      send(
          host.deadLetter(
              from.topic(), from.partition(), from.offset(), String.valueOf(e.getMessage())));
    }
  }

  @Override
  public final void send(Outgoing record) {
    host.telemetry().produced(host.service(), record.size());
    context.forward(new Record<>(record.key(), record, System.currentTimeMillis()));
  }

  /** The part of the store whose keys start with a prefix. */
  final StoreSection section(String prefix) {
    return new StoreSection(context.getStateStore(Topics.STORE), prefix);
  }
}
