package org.eegflow.runtime.codec;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.eegflow.avro.Part;
import org.eegflow.pipeline.message.Chunk;
import org.eegflow.runtime.Outgoing;
import org.eegflow.runtime.UnusableRecord;

/** Cuts what is too large for one message into numbered parts, and joins them again. */
public final class Parts {
  /** Room for a full chunk and its envelope, well inside a broker's default limit of 1 MiB. */
  private static final int MOST_RECORD_BYTES = Chunk.MAX_BYTES + (64 << 10);

  private final Map<String, ByteArrayOutputStream> open = new HashMap<>();

  /** Makes the record that carries one part. */
  interface Wrapper {
    Outgoing wrap(ByteBuffer content, int part, int parts);
  }

  /** At least one part, even of nothing. */
  static List<Outgoing> cut(ByteBuffer content, Wrapper wrapper) {
    int size = content.remaining();
    int parts = Math.max(1, (size + Chunk.MAX_BYTES - 1) / Chunk.MAX_BYTES);
    List<Outgoing> records = new ArrayList<>();
    for (int i = 0; i < parts; i++) {
      int from = i * Chunk.MAX_BYTES;
      records.add(
          wrapper.wrap(content.slice(from, Math.min(Chunk.MAX_BYTES, size - from)), i + 1, parts));
    }
    return records;
  }

  /** The record itself if it fits, and otherwise its bytes as {@link Part}s. */
  static List<Outgoing> wholeOrCut(Outgoing whole, Function<Part, Outgoing> wrapper) {
    return whole.size() <= MOST_RECORD_BYTES
        ? List.of(whole)
        : cut(
            ByteBuffer.wrap(whole.value()),
            (content, part, parts) -> wrapper.apply(new Part(part, parts, content)));
  }

  /** Takes a part of whatever the key stands for, and gives the whole with its last part. */
  public Optional<byte[]> join(String key, int part, int parts, ByteBuffer content) {
    if (parts == 1) {
      return Optional.of(bytes(content));
    } else if (part == 1) {
      open.put(key, new ByteArrayOutputStream());
    }
    ByteArrayOutputStream joined = part < parts ? open.get(key) : open.remove(key);
    if (joined == null) {
      throw new UnusableRecord("part " + part + " of " + parts + " came without the first");
    }
    joined.writeBytes(bytes(content));
    return part < parts ? Optional.empty() : Optional.of(joined.toByteArray());
  }

  public Optional<byte[]> join(String key, Part part) {
    return join(key, part.getPart(), part.getParts(), part.getContent());
  }

  public static byte[] bytes(ByteBuffer content) {
    byte[] bytes = new byte[content.remaining()];
    content.duplicate().get(bytes);
    return bytes;
  }
}
