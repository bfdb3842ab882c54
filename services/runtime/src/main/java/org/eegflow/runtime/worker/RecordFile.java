package org.eegflow.runtime.worker;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Encoded records in a file, each after its length. */
public final class RecordFile {
  private RecordFile() {}

  /** Writes a record at a position, and gives the position after it. */
  public static long write(Path file, long position, byte[] value) throws IOException {
    try (FileChannel out =
        FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
      ByteBuffer[] bytes = {
        ByteBuffer.allocate(Integer.BYTES).putInt(0, value.length), ByteBuffer.wrap(value)
      };
      out.position(position);
      while (bytes[0].hasRemaining() || bytes[1].hasRemaining()) {
        out.write(bytes);
      }
      return out.position();
    }
  }

  /** The records in the first so many bytes. Close the stream. */
  public static Stream<byte[]> read(Path file, long length) throws IOException {
    DataInputStream in =
        new DataInputStream(new BufferedInputStream(Files.newInputStream(file), 1 << 16));
    long[] left = {length};
    Supplier<Optional<byte[]>> next =
        () -> {
          try {
            if (left[0] <= 0) {
              return Optional.empty();
            }
            int size = in.readInt();
            if (size < 0 || size > left[0]) {
              throw new IOException(file + " is damaged");
            }
            byte[] value = new byte[size];
            in.readFully(value);
            left[0] -= Integer.BYTES + size;
            return Optional.of(value);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        };
    return Stream.iterate(next.get(), Optional::isPresent, previous -> next.get())
        .map(Optional::orElseThrow)
        .onClose(() -> close(in));
  }

  private static void close(InputStream in) {
    try {
      in.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
