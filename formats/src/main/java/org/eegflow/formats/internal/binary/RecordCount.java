package org.eegflow.formats.internal.binary;

import org.eegflow.formats.FormatException;
import org.eegflow.formats.internal.Warnings;

/** Settles a header's count of records against what the file holds. */
public final class RecordCount {
  private RecordCount() {}

  /**
   * How many records to read.
   *
   * @param stated 0 or less if the writer never filled it in
   * @param held how many whole records fit in the file
   */
  public static long settle(BinaryFile file, long stated, long held, Warnings warnings)
      throws FormatException {
    if (held <= 0) {
      throw file.damaged("it is truncated, with no whole record of samples after its header");
    }
    if (stated <= 0) {
      warnings.addUnfinished("the header has no record count; the file's size gives " + held);
      return held;
    }
    if (stated > held) {
      warnings.addUnfinished(
          "the file is truncated: only "
              + held
              + " of "
              + stated
              + " records are whole, and those are read");
    }
    return Math.min(stated, held);
  }
}
