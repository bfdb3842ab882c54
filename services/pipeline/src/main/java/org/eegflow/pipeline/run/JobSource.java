package org.eegflow.pipeline.run;

import org.eegflow.pipeline.job.Submission;

/** Where jobs begin: the ingestion service. */
@FunctionalInterface
public interface JobSource {

  /**
   * Reads a recording into a chain, up to and including its end. A file that cannot be read ends
   * its job and throws nothing. The same file gives the same messages every time.
   */
  void read(Submission submission, Chain chain);
}
