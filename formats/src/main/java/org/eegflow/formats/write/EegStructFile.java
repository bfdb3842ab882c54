package org.eegflow.formats.write;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.Header;
import org.eegflow.formats.FormatException;

/**
 * A MAT file that holds recordings as the struct array {@code eegStruct}, with the fields Filename,
 * Data (time x channels, single), Labels, Fs and Units.
 */
public final class EegStructFile implements Closeable {
  private static final List<String> FIELDS = List.of("Filename", "Data", "Labels", "Fs", "Units");

  private final Path path;
  private final FileChannel file;
  private final long start = head(0, 0).length;
  private long end = start;
  private int count;

  public EegStructFile(Path path) throws IOException {
    this.path = path;
    file = Output.create(path);
  }

  /** A file for one recording, which is complete when that is. */
  static SignalWriter single(Path path, String name, Header header) throws IOException {
    EegStructFile file = new EegStructFile(path);
    try {
      return file.element(name, header, true);
    } catch (IOException e) {
      file.close();
      Files.delete(path);
      throw e;
    }
  }

  /**
   * Starts the next recording, once the last has been finished or closed. One that is closed
   * without being finished leaves no trace.
   */
  public SignalWriter add(String filename, Header header) throws IOException {
    return new CountedWriter(element(filename, header, false), header);
  }

  /** Completes the file with the recordings that were finished, and says how many those are. */
  public int finish() throws IOException {
    Output.write(file, 0, ByteBuffer.wrap(head(count, end - start)));
    file.truncate(end);
    file.close();
    return count;
  }

  @Override
  public void close() throws IOException {
    file.close();
  }

  private SignalWriter element(String filename, Header header, boolean only) throws IOException {
    int channels = header.channels().size();
    byte[] before =
        Mat5.join(List.of(Mat5.text(filename), Mat5.singlesHead((int) header.samples(), channels)));
    byte[] after =
        Mat5.join(
            List.of(
                Mat5.texts(header.labels()),
                header.hasRate() ? Mat5.number(header.rateHz()) : Mat5.EMPTY,
                Mat5.texts(header.channels().stream().map(Channel::unit).toList())));
    long afterAt = end + before.length + Mat5.singlesBytes(header.samples() * channels);
    if (afterAt + after.length > Mat5.MAX_VARIABLE_BYTES) {
      throw new FormatException(
          path.getFileName(),
          "would pass the limit of 2 GiB for a MAT file; write fewer recordings or channels to it, or use npy, edf or set");
    }
    file.truncate(end);
    ChannelRuns runs =
        new ChannelRuns(file, Output.write(file, end, ByteBuffer.wrap(before)), header);
    return new SignalWriter() {
      @Override
      public void write(float[][] rows, int samples) throws IOException {
        runs.write(rows, samples);
      }

      @Override
      public List<String> finish() throws IOException {
        end = Output.write(file, afterAt, ByteBuffer.wrap(after));
        count++;
        if (only) {
          EegStructFile.this.finish();
        }
        return Notes.ofLostGaps("eegStruct", header);
      }

      @Override
      public void close() throws IOException {
        if (only) {
          file.close();
        }
      }
    };
  }

  private static byte[] head(int count, long laterBytes) {
    return Mat5.join(
        List.of(
            Mat5.fileHeader(),
            Mat5.structsHead("eegStruct", FIELDS, count, List.of(), laterBytes)));
  }
}
