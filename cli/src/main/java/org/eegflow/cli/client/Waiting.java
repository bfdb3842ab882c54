package org.eegflow.cli.client;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.eegflow.avro.JobStatus;
import org.eegflow.pipeline.Lines;
import org.eegflow.pipeline.message.Outcome;
import org.eegflow.runtime.client.JobTable;

/** Waits for jobs on a cluster, and says how each ended. */
final class Waiting {
  private Waiting() {}

  /** Each supplier gives its job once that is at rest. Returns whether none failed. */
  static boolean forAll(List<Supplier<Optional<JobStatus>>> jobs) throws InterruptedException {
    List<Supplier<Optional<JobStatus>>> open = new ArrayList<>(jobs);
    boolean noneFailed = true;
    long polls = 0;
    while (!open.isEmpty()) {
      for (Iterator<Supplier<Optional<JobStatus>>> each = open.iterator(); each.hasNext(); ) {
        JobStatus job = each.next().get().orElse(null);
        if (job != null) {
          each.remove();
          polls = 0;
          noneFailed &= !JobTable.is(job, Outcome.State.FAILED);
          System.out.println(
              Lines.oneLine(
                  job.getId()
                      + "  "
                      + job.getName()
                      + "  "
                      + job.getState()
                      + (job.getReason().isEmpty() ? "" : ": " + job.getReason())));
        }
      }
      if (++polls == 1200) {
        System.err.println(
            "still waiting for "
                + Lines.count(open.size(), "job")
                + "; 'eegflow jobs' shows where they stand, and Ctrl-C leaves them running");
      }
      Thread.sleep(open.isEmpty() ? 0 : 50);
    }
    return noneFailed;
  }
}
