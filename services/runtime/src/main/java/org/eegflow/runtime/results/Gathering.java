package org.eegflow.runtime.results;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.eegflow.avro.AttachmentRecord;
import org.eegflow.avro.AuditRecord;
import org.eegflow.avro.Origin;
import org.eegflow.avro.Part;
import org.eegflow.avro.SpectrogramRecord;
import org.eegflow.avro.StageEnd;
import org.eegflow.avro.StageRecord;
import org.eegflow.pipeline.Faults;
import org.eegflow.pipeline.message.Message;
import org.eegflow.pipeline.message.Outcome;
import org.eegflow.pipeline.message.Result;
import org.eegflow.pipeline.run.JobDestination;
import org.eegflow.runtime.KafkaFaults;
import org.eegflow.runtime.UnusableRecord;
import org.eegflow.runtime.Wire;
import org.eegflow.runtime.codec.ResultDecoder;
import org.eegflow.runtime.codec.Slip;
import org.eegflow.runtime.codec.StageCodec;
import org.jspecify.annotations.Nullable;

/** One run whose results are coming in. */
final class Gathering {
  /** How long after its end record a run's other results may still be on their way. */
  private static final Duration STRAGGLERS = Duration.ofMinutes(5);

  final Journal journal;

  private final Wire wire;
  private final ResultDecoder pictures;
  private @Nullable Slip slip;
  private Message.@Nullable End end;
  private long heardNanos = System.nanoTime();

  Gathering(Path folder, Wire wire) throws IOException {
    this.wire = wire;
    journal = Journal.open(folder);
    pictures = new ResultDecoder(wire);
  }

  /**
   * The run that a record counts for, or empty for a live trace or an audit event that is no
   * result.
   */
  static Optional<String> runOf(SpecificRecord record) {
    if (record instanceof StageRecord stage) {
      if (!(stage.getBody() instanceof StageEnd || stage.getBody() instanceof Part)) {
        throw new UnusableRecord("export takes only end records");
      }
      return Optional.of(Slip.checkId(stage.getRunId()));
    }
    return (record instanceof AuditRecord audit && !audit.getCounted())
            || (record instanceof AttachmentRecord file
                && file.getPath().equals(Result.Attachment.LIVE_TRACE))
        ? Optional.empty()
        : Optional.of(Slip.checkId(ResultDecoder.originOf(record).getRunId()));
  }

  void add(ConsumerRecord<String, byte[]> record, SpecificRecord decoded) throws IOException {
    journal.add(decoded, record.offset(), record.value());
    heardNanos = System.nanoTime();
  }

  /** Shows a live feed's picture without waiting for the feed to end. */
  void showEarly(SpectrogramRecord record, JobDestination destination) throws IOException {
    Origin origin = record.getOrigin();
    Slip.checkName(origin.getRecording());
    if (record.getParts() == 1
        && pictures.decode(record).orElseThrow() instanceof Result.Spectrogram picture) {
      Stream.of(picture.length(), picture.channel(), picture.extension()).forEach(Slip::checkName);
      destination.showEarly(Slip.checkId(origin.getJobId()), origin.getRecording(), picture);
    }
  }

  /**
   * How the run ends, once all its results are here or the missing ones are not going to come.
   *
   * @param caughtUp whether nothing more waits on the topics
   */
  Optional<Outcome> outcome(BooleanSupplier caughtUp) throws IOException {
    if (end == null && journal.hasEnd()) {
      StageEnd record = journal.end(wire);
      end = (Message.End) StageCodec.decode(record);
      try {
        slip = Slip.of(record.getJob());
      } catch (UnusableRecord e) {
        slip = Slip.withoutRecipe(record.getJob());
        end =
            new Message.End(
                Outcome.failed("export cannot take the job: " + e.getMessage()),
                end.results(),
                Map.of());
      }
    }
    if (end == null) {
      return Optional.empty();
    }
    long missing = end.results() - journal.results();
    if (missing == 0 || (missing < 0 && !end.outcome().isDone())) {
      return Optional.of(end.outcome());
    } else if (missing < 0) {
      return Optional.of(
          Outcome.failed("export got " + -missing + " more results than the job made; retry it"));
    }
    return silence().compareTo(STRAGGLERS) > 0 && caughtUp.getAsBoolean()
        ? Optional.of(
            Outcome.failed(
                missing + " of its results never reached export, and may have expired; retry it"))
        : Optional.empty();
  }

  /** Known once there is an outcome. */
  Slip slip() {
    return requireNonNull(slip);
  }

  Duration silence() {
    return Duration.ofNanos(System.nanoTime() - heardNanos);
  }

  JobDestination.Finished write(Outcome outcome, JobDestination destination) throws IOException {
    try {
      return JournalReplay.run(journal, wire, slip().job(), outcome, destination);
    } catch (KafkaException e) {
      throw KafkaFaults.toIo(e);
    } catch (RuntimeException | OutOfMemoryError e) {
      return JournalReplay.run(
          journal,
          wire,
          slip().job(),
          Outcome.failed("export: " + Faults.describe(e)),
          destination);
    }
  }
}
