package org.eegflow.formats.internal.binary;

import java.util.List;
import org.eegflow.formats.Recording;
import org.eegflow.formats.RecordingInfo;

/**
 * Samples stored as equal records. Frames of one sample for each channel are the smallest such
 * records, and a file that stores each channel whole is a single one.
 *
 * @param blocks the runs of records, in order of time
 */
record Layout(BinaryFile file, List<Block> blocks, long recordBytes, List<Column> columns) {

  /** Records that lie end to end from a place in the file. */
  record Block(long offset, long records) {}

  Layout(BinaryFile file, long offset, long records, long recordBytes, List<Column> columns) {
    this(file, List.of(new Block(offset, records)), recordBytes, columns);
  }

  Recording recording(RecordingInfo info) {
    return new StoredRecording(
        info, (channels, samples) -> new LayoutReader(this, channels, samples));
  }

  boolean mayHaveMissing() {
    return columns.stream().anyMatch(column -> column.type().isFloat());
  }
}
