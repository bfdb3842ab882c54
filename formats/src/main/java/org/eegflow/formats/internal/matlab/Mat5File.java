package org.eegflow.formats.internal.matlab;

import static org.eegflow.dsp.internal.Checks.require;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.zip.InflaterInputStream;
import org.eegflow.formats.internal.Spool;
import org.eegflow.formats.internal.StoredMatrix.Source;

/**
 * A level 5 MAT file (MATLAB's -v6 and -v7). Samples are read where they lie; a compressed variable
 * is unpacked to scratch when its content is first needed.
 */
final class Mat5File implements MatFile {
  private static final int HEADER_BYTES = 128;
  private static final int COMPRESSED = 15;
  private static final int PEEKED_BYTES = 1024;
  private static final int MAX_VARIABLES = 10_000;

  private final FileChannel file;
  private final Spool unpacked = new Spool();
  private final Map<String, MatArray> variables = new LinkedHashMap<>();

  Mat5File(Path path) throws IOException {
    file = FileChannel.open(path);
    try {
      list();
    } catch (IOException | RuntimeException e) {
      file.close();
      throw e;
    }
  }

  private void list() throws IOException {
    Source source = Source.of(file);
    ByteBuffer header = ByteBuffer.allocate(HEADER_BYTES);
    source.read(0, header);
    ByteOrder order =
        header.get(HEADER_BYTES - 2) == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
    Mat5Bytes bytes = new Mat5Bytes(source, file.size(), order);
    int count = 0;
    for (long at = HEADER_BYTES; at + 8 < file.size(); ) {
      require(++count <= MAX_VARIABLES, "it has more than %s variables", MAX_VARIABLES);
      Mat5Bytes.Element element = bytes.element(at, file.size());
      Mat5Array array =
          element.type() == COMPRESSED
              ? compressed(element, order)
              : new Mat5Array(bytes, element, () -> bytes);
      // MATLAB keeps the innards of objects in a variable with no name.
      if (!array.name().isEmpty()) {
        variables.put(array.name(), array);
      }
      at = element.type() == COMPRESSED ? element.end() : element.next();
    }
  }

  private Mat5Array compressed(Mat5Bytes.Element packed, ByteOrder order) throws IOException {
    byte[] start;
    try (InputStream in = inflate(packed)) {
      start = in.readNBytes(PEEKED_BYTES);
    }
    Mat5Bytes peeked =
        new Mat5Bytes(
            (position, into) -> into.put(start, (int) position, into.remaining()),
            start.length,
            order);
    Mat5Bytes.Element element = peeked.element(0, packed.size() * MAX_COMPRESSION);
    return new Mat5Array(
        peeked,
        element,
        () -> {
          long first = unpacked.size();
          byte[] block = new byte[1 << 16];
          try (InputStream in = inflate(packed)) {
            // Reading on to the end has the checksum checked.
            for (int count; (count = in.read(block)) > 0; ) {
              unpacked.append(ByteBuffer.wrap(block, 0, count));
              require(
                  unpacked.size() - first <= element.next(),
                  "a variable unpacks to more than it claims");
            }
          }
          require(
              unpacked.size() - first >= element.end(),
              "a variable unpacks to less than it claims");
          return new Mat5Bytes(unpacked.from(first), element.end(), order);
        });
  }

  private InputStream inflate(Mat5Bytes.Element packed) throws IOException {
    InputStream shared =
        new BufferedInputStream(Channels.newInputStream(file.position(packed.start())), 1 << 16) {
          @Override
          public void close() {} // the file stays open
        };
    return new InflaterInputStream(shared);
  }

  @Override
  public String version() {
    return "v5";
  }

  @Override
  public Collection<String> fieldNames() {
    return variables.keySet();
  }

  @Override
  public MatArray member(String name, int index) {
    return variables.getOrDefault(name, EMPTY);
  }

  @Override
  public void close() throws IOException {
    try (unpacked) {
      file.close();
    }
  }
}
