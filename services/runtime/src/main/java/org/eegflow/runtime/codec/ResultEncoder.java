package org.eegflow.runtime.codec;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecord;
import org.eegflow.avro.AttachmentRecord;
import org.eegflow.avro.AuditRecord;
import org.eegflow.avro.EpochRecord;
import org.eegflow.avro.MetricValue;
import org.eegflow.avro.MetricsRecord;
import org.eegflow.avro.Origin;
import org.eegflow.avro.RecordingRecord;
import org.eegflow.avro.SignalEnd;
import org.eegflow.avro.SignalGap;
import org.eegflow.avro.SpectrogramRecord;
import org.eegflow.pipeline.message.AuditEvent;
import org.eegflow.pipeline.message.Chunk;
import org.eegflow.pipeline.message.Message;
import org.eegflow.pipeline.message.Result;
import org.eegflow.pipeline.step.Service;
import org.eegflow.runtime.Outgoing;
import org.eegflow.runtime.Wire;
import org.eegflow.schemas.SampleBytes;
import org.eegflow.schemas.Topic;

/** Turns one job's results into the records of the result topics. */
public final class ResultEncoder {
  private static final int METRICS_PER_RECORD = 1000;

  private final Wire wire;
  private final Slip slip;
  private final Service service;
  private final Origin origin;

  public ResultEncoder(Wire wire, Slip slip, Service service) {
    this.wire = wire;
    this.slip = slip;
    this.service = service;
    origin = slip.origin();
  }

  /** One record, or several parts of which export counts the last. */
  public List<Outgoing> encode(Result result) {
    if (result instanceof AuditEvent event) {
      return List.of(
          to(
              Topic.AUDIT,
              audit(
                  origin, slip.job().submitter(), service.id(), event, service != Service.EXPORT)));
    } else if (result instanceof Result.Spectrogram picture) {
      return spectrogram(picture);
    } else if (result instanceof Result.SignalPart part) {
      Function<Object, Outgoing> wrap =
          body -> to(Topic.RECORDINGS, new RecordingRecord(origin, part.stream(), body));
      return Parts.wholeOrCut(wrap.apply(body(part.message())), wrap::apply);
    } else if (result instanceof Result.Epoch epoch) {
      return epoch(epoch);
    } else if (result instanceof Result.Metrics metrics) {
      return metrics(metrics.values());
    }
    Result.Attachment file = (Result.Attachment) result;
    return Parts.cut(
        ByteBuffer.wrap(file.content()),
        (content, part, parts) ->
            to(Topic.ATTACHMENTS, new AttachmentRecord(origin, file.path(), content, part, parts)));
  }

  /** See the schema for {@code counted}. */
  public static AuditRecord audit(
      Origin origin, String user, String service, AuditEvent event, boolean counted) {
    return new AuditRecord(
        origin,
        event.time(),
        user,
        service,
        event.stepNumber(),
        event.step(),
        event.level().id(),
        event.action(),
        event.message(),
        event.details(),
        counted);
  }

  private List<Outgoing> spectrogram(Result.Spectrogram picture) {
    Result.Axes axes = picture.axes();
    return Parts.cut(
        ByteBuffer.wrap(picture.content()),
        (content, part, parts) ->
            to(
                Topic.SPECTROGRAMS,
                new SpectrogramRecord(
                    origin,
                    picture.length(),
                    picture.window(),
                    picture.channel(),
                    axes.onsetSeconds(),
                    axes.durationSeconds(),
                    axes.lowHz(),
                    axes.highHz(),
                    axes.lowDb(),
                    axes.highDb(),
                    picture.extension(),
                    content,
                    part,
                    parts,
                    axes.badShare())));
  }

  private List<Outgoing> epoch(Result.Epoch epoch) {
    return Parts.cut(
        SampleBytes.pack(epoch.rows(), 0, epoch.rows()[0].length),
        (content, part, parts) ->
            to(
                Topic.EPOCHS,
                new EpochRecord(
                    origin,
                    epoch.number(),
                    epoch.count(),
                    Headers.toAvro(epoch.event()),
                    epoch.flag(),
                    epoch.rateHz(),
                    epoch.startSeconds(),
                    epoch.channels(),
                    content,
                    part,
                    parts)));
  }

  private List<Outgoing> metrics(List<Result.Metric> all) {
    int parts = Math.max(1, (all.size() + METRICS_PER_RECORD - 1) / METRICS_PER_RECORD);
    List<Outgoing> records = new ArrayList<>();
    for (int i = 0; i < parts; i++) {
      List<MetricValue> values =
          Headers.map(
              all.subList(
                  i * METRICS_PER_RECORD, Math.min(all.size(), (i + 1) * METRICS_PER_RECORD)),
              m ->
                  new MetricValue(
                      m.name(), m.epoch(), m.seconds(), m.channel(), m.value(), m.unit()));
      records.add(to(Topic.METRICS, new MetricsRecord(origin, values, i + 1, parts)));
    }
    return records;
  }

  private static Object body(Message message) {
    if (message instanceof Chunk chunk) {
      return StageCodec.toAvro(chunk, 0, chunk.length());
    } else if (message instanceof Message.Start start) {
      return Headers.toAvro(start.header());
    } else if (message instanceof Message.Break pause) {
      return new SignalGap(pause.gap().sample(), pause.gap().seconds());
    }
    return new SignalEnd(((Message.End) message).samples());
  }

  private Outgoing to(Topic topic, SpecificRecord record) {
    return wire.to(topic, origin.getJobId(), record);
  }
}
