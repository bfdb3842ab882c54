package org.eegflow.pipeline.run;

import org.eegflow.pipeline.job.Job;
import org.eegflow.pipeline.message.AuditEvent;
import org.eegflow.pipeline.message.Outcome;

/** Hears how a run goes, from any thread. */
public interface RunListener {

  /** A share of a job's samples, from 0 to 1, has been through its steps. */
  void progress(Job job, double share);

  void audit(Job job, AuditEvent event);

  void ended(Job job, Outcome outcome);
}
