package org.eegflow.formats.internal.binary;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.eegflow.formats.FormatException;
import org.eegflow.formats.RecordingFile;
import org.eegflow.formats.internal.Limits;

/** A file read by position, so that several passes may share it. No read leaves its bounds. */
public final class BinaryFile implements Closeable {
  private final Path path;
  private final FileChannel channel;
  private final long size;

  /** Reads what a file says, and hands the file on to the result. */
  public interface Parser {
    RecordingFile parse(BinaryFile file) throws IOException;
  }

  public BinaryFile(Path path) throws IOException {
    this.path = path;
    size = Files.size(path);
    channel = FileChannel.open(path);
  }

  /** Opens and parses a file, closing it again if that fails. */
  public static RecordingFile parse(Path path, Parser parser) throws IOException {
    BinaryFile file = new BinaryFile(path);
    try {
      return parser.parse(file);
    } catch (IOException | RuntimeException e) {
      file.close();
      throw e;
    }
  }

  public Path path() {
    return path;
  }

  public long size() {
    return size;
  }

  public boolean holds(long offset, long length) {
    return offset >= 0 && length >= 0 && offset <= size && length <= size - offset;
  }

  /**
   * A little-endian copy of a part of the file.
   *
   * @param what names the part, should the file end before it does
   */
  public ByteBuffer bytes(long offset, long length, String what) throws IOException {
    if (!holds(offset, length)) {
      throw damaged("it is truncated, ending before its " + what + " does");
    }
    if (length > Limits.HEADER_BYTES) {
      throw damaged(
          "its " + what + " exceeds the limit of " + (Limits.HEADER_BYTES >> 20) + " MiB");
    }
    byte[] bytes = new byte[(int) length];
    read(offset, bytes, bytes.length);
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  public void read(long offset, byte[] into, int length) throws IOException {
    ByteBuffer buffer = ByteBuffer.wrap(into, 0, length);
    while (buffer.hasRemaining()) {
      if (channel.read(buffer, offset + buffer.position()) < 0) {
        throw new FormatException(path, "became shorter while it was read; let the copy finish");
      }
    }
  }

  /** The refusal for a file that breaks its format. The cause never quotes the file's text. */
  public FormatException damaged(String cause) {
    return new FormatException(path, "is damaged: " + cause + "; copy or export it again");
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
