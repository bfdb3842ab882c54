package org.eegflow.formats.internal.binary;

import java.io.IOException;
import java.util.Arrays;
import org.eegflow.formats.SampleReader;

/** One pass over channels of a {@link Layout}, in memory that does not grow with the file. */
final class LayoutReader implements SampleReader {
  /** A larger record is never loaded whole, but channel by channel. */
  private static final int LARGEST_WHOLE_RECORD = 4 << 20;

  private final Layout layout;
  private final Column[] columns;
  private final long perRecord;
  private final boolean whole;
  private final Window window;
  private long remaining;
  private int block;
  private long sampleInBlock;

  LayoutReader(Layout layout, int[] channels, long samples) {
    this.layout = layout;
    columns = Arrays.stream(channels).mapToObj(layout.columns()::get).toArray(Column[]::new);
    perRecord = columns[0].perRecord();
    whole = layout.recordBytes() <= LARGEST_WHOLE_RECORD;
    window = new Window(layout.file(), whole ? Window.BULK_BYTES : 0);
    remaining = samples;
  }

  @Override
  public int read(float[][] rows, int count) throws IOException {
    return read(rows, 0, count);
  }

  /** Fills the rows from an index on. */
  int read(float[][] rows, int from, int count) throws IOException {
    int total = (int) Math.min(count, remaining);
    for (int done = 0; done < total; ) {
      Layout.Block current = layout.blocks().get(block);
      long left = current.records() * perRecord - sampleInBlock;
      if (left == 0) {
        block++;
        sampleInBlock = 0;
        continue;
      }
      long record = current.offset() + sampleInBlock / perRecord * layout.recordBytes();
      int wanted = (int) Math.min(total - done, left);
      int got =
          whole && perRecord == 1
              ? acrossRecords(record, rows, from + done, wanted)
              : withinRecord(record, rows, from + done, wanted);
      done += got;
      sampleInBlock += got;
    }
    remaining -= total;
    return total;
  }

  private int acrossRecords(long record, float[][] rows, int from, int wanted) throws IOException {
    int stride = (int) layout.recordBytes();
    int at = window.load(record, stride);
    int count = Math.min(wanted, window.available(at) / stride);
    for (int row = 0; row < columns.length; row++) {
      Column column = columns[row];
      int first = at + (int) column.offset();
      column.type().decode(window.bytes(), first, stride, column, rows[row], from, from + count);
    }
    return count;
  }

  private int withinRecord(long record, float[][] rows, int from, int wanted) throws IOException {
    long within = sampleInBlock % perRecord;
    int count =
        (int) Math.min(Math.min(wanted, perRecord - within), Window.BULK_BYTES / Long.BYTES);
    if (whole) {
      window.load(record, (int) layout.recordBytes());
    }
    for (int row = 0; row < columns.length; row++) {
      Column column = columns[row];
      int width = column.type().bytes;
      int at = window.load(record + column.offset() + within * width, count * width);
      column.type().decode(window.bytes(), at, width, column, rows[row], from, from + count);
    }
    return count;
  }
}
