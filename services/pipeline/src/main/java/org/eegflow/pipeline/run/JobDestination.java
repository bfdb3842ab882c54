package org.eegflow.pipeline.run;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.eegflow.pipeline.job.Job;
import org.eegflow.pipeline.message.AuditEvent;
import org.eegflow.pipeline.message.Outcome;
import org.eegflow.pipeline.message.Result;

/** Where jobs end: the export service. */
public interface JobDestination {

  /** Starts to collect the results of one run. */
  Collector open(Job job) throws IOException;

  /** Writes a picture of a live feed at once, ahead of the feed's other results. */
  void showEarly(String jobId, String name, Result.Spectrogram picture) throws IOException;

  /** The folder in which a job's runs wait for a review. Empty where no job can wait. */
  default Optional<Path> heldRuns(String jobId) {
    return Optional.empty();
  }

  /** Takes the results of one run. Closing it unfinished leaves nothing behind. */
  interface Collector extends AutoCloseable {

    /** Each kind of result comes in order, but the kinds may overtake each other. */
    void accept(Result result) throws IOException;

    /** Puts the files in place. It may turn a done job into a failed one. */
    Finished finish(Outcome outcome) throws IOException;

    @Override
    void close();
  }

  /** How a run ended, and the audit events that export itself added. */
  record Finished(Outcome outcome, List<AuditEvent> events) {}
}
