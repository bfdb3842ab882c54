package org.eegflow.runtime.worker;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.jspecify.annotations.Nullable;

/**
 * What a worker has done in one partition, kept in the metadata of its committed offset, so that it
 * changes in the same transaction as the output.
 *
 * <p>Runs interleave, so the committed offset is that of the oldest unfinished run's first record,
 * and a replay meets finished runs again. But runs are done in the order of their last records, so
 * two numbers tell them all apart.
 *
 * @param handled every record before this offset has been dealt with, the runs they end included
 * @param written how many records have been committed of the run that ends at that offset
 */
record Ledger(long handled, long written) {
  private static final Pattern TEXT = Pattern.compile("v1 (\\d{1,18}) (\\d{1,18})");

  /** An offset that an operator has set has no ledger, and everything from it on is new. */
  static Ledger of(@Nullable OffsetAndMetadata committed) {
    String metadata = committed == null ? "" : committed.metadata();
    Matcher text = TEXT.matcher(metadata);
    if (text.matches()) {
      return new Ledger(Long.parseLong(text.group(1)), Long.parseLong(text.group(2)));
    } else if (metadata.matches("v\\d+ .*")) {
      throw new IllegalStateException("the group's progress was written by a later eegflow");
    }
    return new Ledger(0, 0);
  }

  OffsetAndMetadata at(long offset) {
    return new OffsetAndMetadata(offset, "v1 " + handled + " " + written);
  }
}
