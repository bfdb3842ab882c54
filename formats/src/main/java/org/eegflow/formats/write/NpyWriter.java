package org.eegflow.formats.write;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;
import org.eegflow.dsp.signal.Header;
import org.eegflow.formats.internal.Npy;

/** Channels x samples, float32. */
final class NpyWriter implements SignalWriter {
  private final FileChannel file;
  private final byte[] prefix;
  private final ChannelRuns runs;

  NpyWriter(Path path, Header header) throws IOException {
    prefix = Npy.header(header.channels().size(), header.samples());
    file = Output.create(path);
    runs = new ChannelRuns(file, prefix.length, header);
  }

  @Override
  public void write(float[][] rows, int count) throws IOException {
    runs.write(rows, count);
  }

  @Override
  public List<String> finish() throws IOException {
    Output.write(file, 0, ByteBuffer.wrap(prefix));
    file.close();
    return List.of();
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
