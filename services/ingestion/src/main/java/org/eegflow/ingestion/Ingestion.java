package org.eegflow.ingestion;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.eegflow.dsp.internal.Numbers;
import org.eegflow.dsp.signal.BadChannel;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Span;
import org.eegflow.formats.FormatException;
import org.eegflow.formats.ReadOptions;
import org.eegflow.formats.Recording;
import org.eegflow.formats.RecordingFile;
import org.eegflow.formats.Recordings;
import org.eegflow.formats.write.ExportFormat;
import org.eegflow.pipeline.Faults;
import org.eegflow.pipeline.Lines;
import org.eegflow.pipeline.cut.BadTime;
import org.eegflow.pipeline.job.Job;
import org.eegflow.pipeline.job.Submission;
import org.eegflow.pipeline.message.AuditEvent;
import org.eegflow.pipeline.message.Message;
import org.eegflow.pipeline.message.Outcome;
import org.eegflow.pipeline.recipe.Visit;
import org.eegflow.pipeline.run.Chain;
import org.eegflow.pipeline.run.JobSource;
import org.eegflow.pipeline.step.Service;

/**
 * The start of every file's job: opens it, says what it holds, and reads it into the first steps.
 */
public final class Ingestion implements JobSource {

  @Override
  public void read(Submission submission, Chain chain) {
    Job job = submission.job();
    chain.publish(job.submitted());
    Privacy privacy = new Privacy(submission);
    try (RecordingFile file =
        reading(() -> Recordings.open(submission.file(), new ReadOptions(submission.rateHz())))) {
      if (submission.recording() >= file.recordings().size()) {
        throw new FormatException(
            submission.file(), "holds only " + file.recordings().size() + " recordings");
      }
      Recording recording = file.recordings().get(submission.recording());
      List<String> warnings = new ArrayList<>(file.warnings());
      if (job.recipe().export().contains(ExportFormat.CSV)) {
        file.lostAsCsv().ifPresent(warnings::add);
      }
      Header header =
          reading(
              () ->
                  Dropouts.marked(
                      recording,
                      privacy.apply(JobHeader.of(submission, file, recording, warnings))));
      chain.publish(described(file.format(), header));
      knownFaults(header).ifPresent(chain::publish);
      for (String warning : warnings) {
        chain.publish(
            AuditEvent.ofJob(
                Service.INGESTION,
                AuditEvent.Level.WARNING,
                "file-warning",
                privacy.scrub(warning),
                Map.of()));
      }
      if (header.channels().isEmpty() || header.samples() == 0) {
        chain.stop(
            Outcome.skipped(
                "the file holds no samples"
                    + (header.events().isEmpty() ? "" : ", only annotations")));
      } else if (recording.info().mayHaveMissing()) {
        rehearse(job, recording, header, chain);
      }
      send(recording, header, chain);
    } catch (IOException | OutOfMemoryError e) {
      chain.stop(Outcome.failed(privacy.scrub(Faults.describe(e))));
    }
    chain.accept(Message.End.DONE);
  }

  /** Runs ingestion's own steps for nothing, to find a reason to skip before any sample moves. */
  private static void rehearse(Job job, Recording recording, Header header, Chain chain)
      throws IOException {
    Visit first = job.recipe().route().get(0);
    Consumer<Message> verdict =
        message -> {
          if (message instanceof Message.End end && !end.outcome().isDone()) {
            chain.stop(end.outcome());
          }
        };
    try (Chain rehearsal = Chain.unsaved(job, first, result -> {}, verdict)) {
      send(recording, header, rehearsal);
      rehearsal.accept(Message.End.DONE);
    }
  }

  private static void send(Recording recording, Header header, Chain chain) throws IOException {
    chain.accept(new Message.Start(header));
    if (chain.isStopped()) {
      return;
    }
    try (ChunkReader reader = reading(() -> new ChunkReader(recording, header))) {
      while (!chain.isStopped()) {
        Optional<Message> message = reading(() -> Optional.ofNullable(reader.next()));
        if (message.isEmpty()) {
          return;
        }
        chain.accept(message.get());
      }
    }
  }

  private interface Reading<T> {
    T get() throws IOException;
  }

  /** Whatever a file makes its reader throw fails that job. What the chain throws is the host's. */
  private static <T> T reading(Reading<T> work) throws IOException {
    try {
      return work.get();
    } catch (RuntimeException | StackOverflowError e) {
      throw new IOException(Faults.describe(e), e);
    }
  }

  private static Optional<AuditEvent> knownFaults(Header header) {
    List<String> faults = new ArrayList<>();
    if (!header.badChannels().isEmpty()) {
      faults.add(
          "marked as bad: "
              + header.badChannels().stream().map(BadChannel::label).collect(joining(", ")));
    }
    if (!header.badSegments().isEmpty()) {
      long dropouts =
          header.badSegments().stream().filter(bad -> bad.reason().equals(BadTime.DROPOUT)).count();
      double seconds =
          new BadTime(header).share(new Span(0, header.samples()))
              * header.samples()
              / header.rateHz();
      faults.add(
          Lines.count(header.badSegments().size(), "bad segment")
              + " of "
              + Numbers.plain(seconds)
              + " s in all"
              + (dropouts == 0
                  ? ""
                  : ", among them " + Lines.count(dropouts, "dropout") + " of all the EEG"));
    }
    return faults.isEmpty()
        ? Optional.empty()
        : Optional.of(
            AuditEvent.ofJob(
                Service.INGESTION,
                AuditEvent.Level.INFO,
                "known-faults",
                String.join("; ", faults),
                Map.of()));
  }

  private static AuditEvent described(String format, Header header) {
    String rate = header.hasRate() ? Numbers.plain(header.rateHz()) : "";
    String length =
        header.hasRate()
            ? Numbers.plain(header.samples() / header.rateHz()) + " s at " + rate + " Hz"
            : header.samples() + " samples";
    return AuditEvent.ofJob(
        Service.INGESTION,
        AuditEvent.Level.INFO,
        AuditEvent.READ,
        format
            + ", "
            + String.join(
                ", ",
                Lines.count(header.channels().size(), "channel"),
                length,
                Lines.count(header.events().size(), "event"),
                Lines.count(header.gaps().size(), "gap")),
        Map.of(
            "format",
            format,
            "channels",
            Integer.toString(header.channels().size()),
            "samplingRate",
            rate,
            "samples",
            Long.toString(header.samples())));
  }
}
