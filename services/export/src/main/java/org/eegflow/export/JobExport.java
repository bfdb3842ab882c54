package org.eegflow.export;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.eegflow.dsp.signal.Header;
import org.eegflow.export.report.Report;
import org.eegflow.formats.FormatException;
import org.eegflow.formats.write.ExportFormat;
import org.eegflow.pipeline.Faults;
import org.eegflow.pipeline.Lines;
import org.eegflow.pipeline.job.Job;
import org.eegflow.pipeline.message.AuditEvent;
import org.eegflow.pipeline.message.Outcome;
import org.eegflow.pipeline.message.Result;
import org.eegflow.pipeline.preview.Preview;
import org.eegflow.pipeline.run.JobDestination;
import org.eegflow.pipeline.step.Service;

/** Turns one run's results into files. They appear together, and only if the job is done. */
final class JobExport implements JobDestination.Collector {
  private final Job job;
  private final Staging staging;
  private final boolean ownsFolder;
  private final List<AuditEvent> events = new ArrayList<>();
  private final SignalFiles signals;
  private final EpochFiles epochs;
  private final MetricsFile metrics;
  private final Report report;
  private int images;

  JobExport(Job job, Staging staging, boolean ownsFolder) {
    this.job = job;
    this.staging = staging;
    this.ownsFolder = ownsFolder;
    signals = new SignalFiles(job, staging);
    epochs = new EpochFiles(job.name(), staging);
    metrics = new MetricsFile(job.name(), staging);
    report = new Report(job);
  }

  static String pathOf(String name, Result.Spectrogram picture) {
    return folderOf(name, picture.length())
        + "Spectrogram_"
        + name
        + "_"
        + picture.channel()
        + "_"
        + picture.length()
        + "_TW"
        + picture.window()
        + "."
        + picture.extension();
  }

  private static String folderOf(String name, String length) {
    return "Spectrograms/" + length + "/" + name + "/";
  }

  @Override
  public void accept(Result result) throws IOException {
    report.see(result);
    if (result instanceof AuditEvent event) {
      events.add(event);
    } else if (result instanceof Result.Spectrogram picture) {
      staging.write(pathOf(job.name(), picture), picture.content());
      report.see(picture, pathOf(job.name(), picture));
      images += picture.extension().equals("png") ? 1 : 0;
    } else if (result instanceof Result.SignalPart part) {
      signals.accept(part);
    } else if (result instanceof Result.Epoch epoch) {
      epochs.add(epoch);
    } else if (result instanceof Result.Metrics values) {
      metrics.add(values);
    } else if (result instanceof Result.Attachment file && !Preview.is(file)) {
      staging.write(job.name() + "/" + file.path(), file.content());
    }
  }

  @Override
  public JobDestination.Finished finish(Outcome arrived) throws IOException {
    // Streaming steps run side by side; read step by step, the trail is the same on any host.
    events.sort(Comparator.comparingInt(AuditEvent::stepNumber));
    int received = events.size();
    Outcome outcome = arrived;
    if (arrived.isDone()) {
      try {
        outcome = writeResults();
      } catch (FormatException e) {
        outcome =
            Outcome.failed("export: " + Faults.describe(e).replace(staging.folder() + "/", ""));
      }
    }
    if (!isEnded()) {
      end(outcome, Files.exists(Manifest.path(staging.target(), job.name())));
    }
    AuditTrail.append(staging.target().resolve(job.name()), job, events);
    if (ownsFolder) {
      RunFiles.write(staging.target(), List.of());
      BatchFiles.add(staging.target().resolveSibling(""), job);
    }
    return new JobDestination.Finished(
        outcome, List.copyOf(events.subList(received, events.size())));
  }

  @Override
  public void close() {
    signals.close();
    epochs.close();

    staging.close();
  }

  private Outcome writeResults() throws IOException {
    Header header = signals.header();
    signals
        .warnings()
        .forEach(warning -> add(AuditEvent.Level.WARNING, "export-warning", warning, Map.of()));
    int epochCount = epochs.finish();
    if (epochCount > 0 && job.recipe().export().contains(ExportFormat.FIF)) {
      epochs
          .writeFif(header)
          .ifPresent(warning -> add(AuditEvent.Level.WARNING, "export-warning", warning, Map.of()));
    }
    long metricCount = metrics.finish();
    List<String> written = new ArrayList<>();
    if (!job.recipe().export().isEmpty()) {
      written.add(
          job.recipe().export().stream()
              .map(ExportFormat::id)
              .collect(joining(" and ", "the signal as ", "")));
    }
    if (images > 0) {
      written.add(Lines.count(images, "image"));
    }
    if (epochCount > 0) {
      written.add(Lines.count(epochCount, "epoch"));
    }
    if (metricCount > 0) {
      written.add(Lines.count(metricCount, "metric"));
    }
    add(
        AuditEvent.Level.INFO,
        AuditEvent.WRITTEN,
        written.isEmpty() ? "no data files" : String.join(", ", written),
        Map.of("images", Integer.toString(images)));
    List<AuditEvent> lengths =
        events.stream().filter(event -> event.action().equals(AuditEvent.WINDOWS)).toList();
    Outcome outcome =
        written.isEmpty() && !lengths.isEmpty() && lengths.stream().noneMatch(JobExport::isDone)
            ? Outcome.skipped(
                lengths.get(0).message()
                    + "; choose a shorter window with --set windows.lengths=[...]")
            : Outcome.DONE;
    List<?> summaries = metrics.summaries();
    Report.Finished reported =
        report.finish(header, events, outcome, summaries, staging.hashes().keySet());
    staging.write(job.name() + "/" + Report.FILE, reported.page());
    events.add(reported.verdict());
    end(outcome, false);
    for (AuditEvent length : lengths) {
      String name = length.details().getOrDefault(AuditEvent.LENGTH, "");
      staging.write(
          folderOf(job.name(), name) + job.name() + "_" + name + "_log.txt",
          TextLog.of(job, name, events).getBytes(UTF_8));
    }
    String manifest = Manifest.json(job, header, events, summaries, staging.hashes());
    staging.commit(Manifest.outputsIfAny(staging.target(), job.name()));
    SafeFiles.replace(Manifest.path(staging.target(), job.name()), manifest.getBytes(UTF_8));
    return outcome;
  }

  private static boolean isDone(AuditEvent event) {
    return Outcome.State.DONE.id().equals(event.details().get(AuditEvent.STATE));
  }

  private boolean isEnded() {
    return !events.isEmpty() && events.get(events.size() - 1).action().equals(AuditEvent.ENDED);
  }

  private void end(Outcome outcome, boolean earlierKept) {
    events.add(AuditEvent.ended(outcome, earlierKept));
  }

  private void add(
      AuditEvent.Level level, String action, String message, Map<String, String> details) {
    events.add(AuditEvent.ofJob(Service.EXPORT, level, action, message, details));
  }
}
