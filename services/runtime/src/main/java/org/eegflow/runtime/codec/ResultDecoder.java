package org.eegflow.runtime.codec;

import java.nio.ByteBuffer;
import java.util.Locale;
import java.util.Optional;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.eegflow.avro.AttachmentRecord;
import org.eegflow.avro.AuditRecord;
import org.eegflow.avro.EpochRecord;
import org.eegflow.avro.MetricsRecord;
import org.eegflow.avro.Origin;
import org.eegflow.avro.Part;
import org.eegflow.avro.RecordingRecord;
import org.eegflow.avro.SignalEnd;
import org.eegflow.avro.SignalHeader;
import org.eegflow.avro.SpectrogramRecord;
import org.eegflow.pipeline.message.AuditEvent;
import org.eegflow.pipeline.message.Message;
import org.eegflow.pipeline.message.Result;
import org.eegflow.runtime.Wire;
import org.eegflow.schemas.SampleBytes;

/** Turns one job's result records back into results, joining their parts. */
public final class ResultDecoder {
  private final Wire wire;
  private final Parts parts = new Parts();

  public ResultDecoder(Wire wire) {
    this.wire = wire;
  }

  public static Origin originOf(SpecificRecord result) {
    return (Origin) result.get(result.getSchema().getField("origin").pos());
  }

  /** Whether a record is a whole result, or the last part of one. */
  public static boolean completesResult(SpecificRecord record) {
    SpecificRecord numbered =
        record instanceof RecordingRecord signal && signal.getBody() instanceof Part part
            ? part
            : record;
    Schema.Field part = numbered.getSchema().getField("part");
    return part == null
        || numbered
            .get(part.pos())
            .equals(numbered.get(numbered.getSchema().getField("parts").pos()));
  }

  public static AuditEvent audit(AuditRecord audit) {
    return new AuditEvent(
        audit.getTime(),
        audit.getStepNumber(),
        audit.getStep(),
        AuditEvent.Level.valueOf(audit.getLevel().toUpperCase(Locale.ROOT)),
        audit.getAction(),
        audit.getMessage(),
        audit.getDetails());
  }

  /** Empty for a part that is not the last. */
  public Optional<Result> decode(SpecificRecord record) {
    if (record instanceof AuditRecord audit) {
      return Optional.of(audit(audit));
    } else if (record instanceof SpectrogramRecord picture) {
      return spectrogram(picture);
    } else if (record instanceof RecordingRecord signal) {
      return signal(signal);
    } else if (record instanceof EpochRecord epoch) {
      return epoch(epoch);
    } else if (record instanceof MetricsRecord metrics) {
      return Optional.of(
          new Result.Metrics(
              Headers.map(
                  metrics.getValues(),
                  m ->
                      new Result.Metric(
                          m.getMetric(),
                          m.getEpoch(),
                          m.getSeconds(),
                          m.getChannel(),
                          m.getValue(),
                          m.getUnit()))));
    }
    AttachmentRecord file = (AttachmentRecord) record;
    return parts
        .join("file " + file.getPath(), file.getPart(), file.getParts(), file.getContent())
        .map(content -> new Result.Attachment(file.getPath(), content));
  }

  private Optional<Result> spectrogram(SpectrogramRecord picture) {
    Result.Axes axes =
        new Result.Axes(
            picture.getOnset(),
            picture.getDuration(),
            picture.getLowHz(),
            picture.getHighHz(),
            picture.getLowDb(),
            picture.getHighDb(),
            picture.getBadShare());
    return parts
        .join(
            "picture " + picture.getLength(),
            picture.getPart(),
            picture.getParts(),
            picture.getContent())
        .map(
            content ->
                new Result.Spectrogram(
                    picture.getLength(),
                    picture.getWindow(),
                    picture.getChannel(),
                    axes,
                    picture.getFormat(),
                    content));
  }

  private Optional<Result> epoch(EpochRecord epoch) {
    return parts
        .join("epoch " + epoch.getNumber(), epoch.getPart(), epoch.getParts(), epoch.getSamples())
        .map(
            content ->
                new Result.Epoch(
                    epoch.getNumber(),
                    epoch.getCount(),
                    Headers.fromAvro(epoch.getEvent()),
                    epoch.getFlag(),
                    epoch.getSamplingRate(),
                    epoch.getStart(),
                    epoch.getChannels(),
                    SampleBytes.unpack(ByteBuffer.wrap(content), epoch.getChannels().size())));
  }

  private Optional<Result> signal(RecordingRecord signal) {
    Object body = signal.getBody();
    if (body instanceof Part part) {
      return parts
          .join("signal " + signal.getStream(), part)
          .flatMap(bytes -> signal(wire.decode(RecordingRecord.class, bytes)));
    }
    Message message;
    if (body instanceof SignalHeader header) {
      message = new Message.Start(Headers.fromAvro(header));
    } else if (body instanceof SignalEnd end) {
      message = Message.End.after(end.getSamples());
    } else {
      message = StageCodec.decode(body);
    }
    return Optional.of(new Result.SignalPart(signal.getStream(), message));
  }
}
