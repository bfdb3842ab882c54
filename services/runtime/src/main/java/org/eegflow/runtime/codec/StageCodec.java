package org.eegflow.runtime.codec;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.eegflow.avro.Part;
import org.eegflow.avro.SignalChunk;
import org.eegflow.avro.SignalGap;
import org.eegflow.avro.StageEnd;
import org.eegflow.avro.StageRecord;
import org.eegflow.avro.StageStart;
import org.eegflow.dsp.signal.Gap;
import org.eegflow.pipeline.job.Job;
import org.eegflow.pipeline.message.Chunk;
import org.eegflow.pipeline.message.Message;
import org.eegflow.pipeline.message.Outcome;
import org.eegflow.runtime.Outgoing;
import org.eegflow.runtime.UnusableRecord;
import org.eegflow.runtime.Wire;
import org.eegflow.schemas.SampleBytes;

/** A recording's messages to and from the records of the stage topics. */
public final class StageCodec {
  private StageCodec() {}

  /** Encodes a message for the service that runs the given step next. */
  public static void encode(
      Wire wire, String topic, Slip slip, int step, Message message, Consumer<Outgoing> out) {
    Job job = slip.job();
    Function<Object, Outgoing> wrap =
        body -> wire.to(topic, job.id(), new StageRecord(job.runId(), step, body));
    if (message instanceof Chunk chunk) {
      int most = Chunk.fullLength(chunk.rows().length);
      for (int from = 0; from < chunk.length(); from += most) {
        out.accept(wrap.apply(toAvro(chunk, from, Math.min(chunk.length(), from + most))));
      }
    } else {
      Parts.wholeOrCut(wrap.apply(body(slip, message)), wrap::apply).forEach(out);
    }
  }

  /** Converts any body but a part. */
  public static Message decode(Object body) {
    return UnusableRecord.orElse(
        "the " + body.getClass().getSimpleName(),
        () -> {
          if (body instanceof SignalChunk chunk) {
            return new Chunk(
                chunk.getFirstSample(),
                SampleBytes.unpack(chunk.getSamples(), chunk.getChannels()));
          } else if (body instanceof SignalGap gap) {
            return new Message.Break(new Gap(gap.getSample(), gap.getSeconds()));
          } else if (body instanceof StageStart start) {
            return new Message.Start(Headers.fromAvro(start.getHeader()));
          }
          StageEnd end = (StageEnd) body;
          Map<String, double[]> notes = new TreeMap<>();
          end.getNotes().forEach((name, values) -> notes.put(name, Headers.array(values)));
          return new Message.End(
              new Outcome(Outcome.State.of(end.getState()), end.getReason()),
              end.getResults(),
              notes);
        });
  }

  /** The slip that a start or an end carries. */
  public static Optional<Slip> slipOf(Object body) {
    if (body instanceof StageStart start) {
      return Optional.of(Slip.of(start.getJob()));
    }
    return body instanceof StageEnd end ? Optional.of(Slip.of(end.getJob())) : Optional.empty();
  }

  /** The record itself or, for a part, the whole once its last part has come. */
  public static Optional<StageRecord> whole(Wire wire, Parts parts, StageRecord record) {
    return record.getBody() instanceof Part part
        ? parts
            .join(record.getRunId() + "/" + record.getStep(), part)
            .map(bytes -> wire.decode(StageRecord.class, bytes))
        : Optional.of(record);
  }

  static SignalChunk toAvro(Chunk chunk, int from, int to) {
    return new SignalChunk(
        chunk.start() + from, chunk.rows().length, SampleBytes.pack(chunk.rows(), from, to));
  }

  private static Object body(Slip slip, Message message) {
    if (message instanceof Message.Start start) {
      return new StageStart(slip.info(), Headers.toAvro(start.header()));
    } else if (message instanceof Message.Break pause) {
      return new SignalGap(pause.gap().sample(), pause.gap().seconds());
    }
    Message.End end = (Message.End) message;
    Map<String, List<Double>> notes = new TreeMap<>();
    end.notes().forEach((name, values) -> notes.put(name, Headers.list(values)));
    return new StageEnd(
        slip.info(), end.outcome().state().id(), end.outcome().reason(), end.results(), notes);
  }
}
