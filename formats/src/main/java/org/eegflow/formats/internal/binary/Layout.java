package org.eegflow.formats.internal.binary;

import java.util.List;
import java.util.stream.IntStream;
import org.eegflow.formats.Recording;
import org.eegflow.formats.RecordingInfo;
import org.eegflow.formats.SampleReader;

/**
 * Samples stored as equal records. Frames of one sample for each channel are the smallest such
 * records, and a file that stores each channel whole is a single one.
 *
 * @param blocks the runs of records, in order of time
 */
public record Layout(BinaryFile file, List<Block> blocks, long recordBytes, List<Column> columns)
    implements StoredRecording.Passes {

  /** Records that lie end to end from a place in the file. */
  public record Block(long offset, long records) {}

  public Layout(
      BinaryFile file, long offset, long records, long recordBytes, List<Column> columns) {
    this(file, List.of(new Block(offset, records)), recordBytes, columns);
  }

  public Recording recording(RecordingInfo info) {
    return new StoredRecording(info, this);
  }

  @Override
  public SampleReader start(int[] channels, long samples) {
    return new LayoutReader(this, channels, samples);
  }

  public boolean mayHaveMissing() {
    return columns.stream().anyMatch(column -> column.type().isFloat());
  }

  /** How many samples its first channel has. */
  public long samples() {
    return blocks.stream().mapToLong(Block::records).sum() * columns.get(0).perRecord();
  }

  /** Frames of one sample for each channel, all of one type. */
  public static Layout ofFrames(
      BinaryFile file, List<Block> blocks, SampleType type, double[] gains) {
    List<Column> columns =
        IntStream.range(0, gains.length)
            .mapToObj(i -> new Column((long) i * type.bytes, 1, type, gains[i], 0))
            .toList();
    return new Layout(file, blocks, (long) gains.length * type.bytes, columns);
  }
}
