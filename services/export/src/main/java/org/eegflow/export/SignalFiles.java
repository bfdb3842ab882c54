package org.eegflow.export;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.eegflow.dsp.signal.Header;
import org.eegflow.formats.FormatException;
import org.eegflow.formats.write.ExportFormat;
import org.eegflow.formats.write.SignalWriter;
import org.eegflow.pipeline.job.Job;
import org.eegflow.pipeline.message.Chunk;
import org.eegflow.pipeline.message.Message;
import org.eegflow.pipeline.message.Result;
import org.jspecify.annotations.Nullable;

/** Writes the processed signal in the recipe's formats, and any other signal as npy. */
final class SignalFiles implements AutoCloseable {
  private final Job job;
  private final Staging staging;
  private final Map<String, List<SignalWriter>> writers = new HashMap<>();
  private final List<String> warnings = new ArrayList<>();
  private @Nullable Header processed;

  /** A writer's refusal, kept until the end so that it fails the job and not the host. */
  private @Nullable FormatException refusal;

  SignalFiles(Job job, Staging staging) {
    this.job = job;
    this.staging = staging;
  }

  void accept(Result.SignalPart part) throws IOException {
    if (refusal != null) {
      return;
    }
    List<SignalWriter> open = writers.computeIfAbsent(part.stream(), stream -> new ArrayList<>());
    try {
      if (part.message() instanceof Message.Start start) {
        start(part.stream(), start.header(), open);
      } else if (part.message() instanceof Chunk chunk) {
        for (SignalWriter writer : open) {
          writer.write(chunk.rows(), chunk.length());
        }
      } else if (part.message() instanceof Message.End) {
        for (SignalWriter writer : open) {
          warnings.addAll(writer.finish());
        }
      }
    } catch (FormatException e) {
      refusal = e;
    }
  }

  /** The processed signal's header. */
  Header header() throws FormatException {
    if (refusal != null) {
      throw refusal;
    } else if (processed == null) {
      throw new FormatException(
          Path.of(job.name()), "the processed signal's header never arrived; run the job again");
    }
    return processed;
  }

  List<String> warnings() {
    return warnings;
  }

  @Override
  public void close() {
    for (SignalWriter writer : writers.values().stream().flatMap(List::stream).toList()) {
      try {
        writer.close();
      } catch (IOException e) {
        // A finished writer has nothing left to write, and an unfinished one is discarded.
      }
    }
  }

  private void start(String stream, Header header, List<SignalWriter> open) throws IOException {
    if (stream.equals(Result.SignalPart.PROCESSED)) {
      processed = header;
      for (ExportFormat format : job.recipe().export()) {
        open.add(
            format.open(
                staging.folder(),
                job.name(),
                header,
                job.recipe().name().isEmpty() ? "preproc" : job.recipe().name()));
      }
    } else {
      Path file = staging.file(job.name() + "/" + stream);
      open.add(
          ExportFormat.NPY.open(
              file.resolveSibling(""), String.valueOf(file.getFileName()), header));
    }
  }
}
