package org.eegflow.runtime.worker;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Iterator;
import org.apache.avro.specific.SpecificRecord;
import org.eegflow.avro.Receipt;
import org.eegflow.runtime.host.Outbox;

/** Work that starts once all the records of a run have come, and may take minutes. */
public interface LongWork {

  /** Which run a record belongs to, and whether it is that run's last. */
  record Piece(String runId, boolean last) {}

  /**
   * All the records of a run.
   *
   * @param receipt where they lie on the topic
   * @param resumed whether an earlier attempt has already written some of its output
   */
  record Input(Iterator<SpecificRecord> records, Receipt receipt, Instant time, boolean resumed) {}

  /** Throws {@link UnusableRecord} for a record that belongs to no run. */
  Piece classify(SpecificRecord record);

  /** How long a run may go without a record before its sender is taken for dead. */
  Duration patience();

  /**
   * Does the work. The same input must give the same records in the same order, because after a
   * crash it runs again and those that were committed are left out.
   */
  void run(Input input, Outbox outbox) throws IOException, InterruptedException;
}
