package org.eegflow.formats.write;

import static org.eegflow.dsp.internal.Checks.require;

import java.io.IOException;
import java.util.List;
import org.eegflow.dsp.signal.Header;

/** Holds a writer's caller to the shape that the header announced. */
final class CountedWriter implements SignalWriter {
  private final SignalWriter writer;
  private final Header header;
  private long written;

  CountedWriter(SignalWriter writer, Header header) {
    this.writer = writer;
    this.header = header;
  }

  @Override
  public void write(float[][] rows, int count) throws IOException {
    int channels = header.channels().size();
    require(rows.length == channels, "got %s rows for %s channels", rows.length, channels);
    written += count;
    require(
        written <= header.samples(), "got more than the %s samples announced", header.samples());
    writer.write(rows, count);
  }

  @Override
  public List<String> finish() throws IOException {
    require(
        written == header.samples(),
        "got %s of the %s samples announced",
        written,
        header.samples());
    return writer.finish();
  }

  @Override
  public void close() throws IOException {
    writer.close();
  }
}
