package org.eegflow.formats.internal.xdf;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.eegflow.formats.FormatException;
import org.eegflow.formats.internal.Warnings;
import org.eegflow.formats.internal.binary.BinaryFile;
import org.eegflow.formats.internal.binary.Fields;
import org.eegflow.formats.internal.text.Xml;

/** Walks the chunks of an XDF file, passing over their samples. */
final class XdfIndex {
  private static final int MOST_STREAMS = 1000;
  private static final int STREAM_HEADER = 2;
  private static final int SAMPLES = 3;
  private static final int CLOCK_OFFSET = 4;

  /** The most that a chunk has before its samples: two counts, a tag and a stream's id. */
  private static final int HEAD_BYTES = 9 + 2 + 4 + 9;

  private final BinaryFile file;
  private final Map<Integer, XdfStream> streams = new LinkedHashMap<>();

  private XdfIndex(BinaryFile file) {
    this.file = file;
  }

  /** The streams, in the file's order. Footers only repeat what is found here. */
  static List<XdfStream> streams(BinaryFile file, Warnings warnings) throws IOException {
    XdfIndex index = new XdfIndex(file);
    long offset = XdfFormat.SIGNATURE.length();
    while (offset < file.size()) {
      long next = index.chunk(offset);
      if (next < 0) {
        warnings.addUnfinished(
            "the file is truncated or damaged at byte "
                + offset
                + ", and its last "
                + (file.size() - offset)
                + " bytes are left out");
        break;
      }
      offset = next;
    }
    return List.copyOf(index.streams.values());
  }

  /** A count is a byte that says 1, 4 or 8, and a number that wide; -1 for anything else. */
  static long count(ByteBuffer bytes) {
    int width = bytes.hasRemaining() ? bytes.get() : 0;
    if (bytes.remaining() < width) {
      return -1;
    }
    return switch (width) {
      case 1 -> Byte.toUnsignedLong(bytes.get());
      case 4 -> Integer.toUnsignedLong(bytes.getInt());
      case 8 -> bytes.getLong();
      default -> -1;
    };
  }

  /** Notes one chunk and gives its end; -1 if it is not whole. */
  private long chunk(long offset) throws IOException {
    ByteBuffer head = file.bytes(offset, Math.min(HEAD_BYTES, file.size() - offset), "chunk");
    long length = count(head);
    if (length < 2 || !file.holds(offset + head.position(), length)) {
      return -1;
    }
    long end = offset + head.position() + length;
    int tag = head.getShort();
    if (tag < STREAM_HEADER || tag > CLOCK_OFFSET) {
      return end;
    } else if (length < 6) {
      return -1;
    }
    int id = head.getInt();
    long content = offset + head.position();
    XdfStream stream = streams.get(id);
    if (tag == STREAM_HEADER) {
      declare(id, file.bytes(content, end - content, "stream header"));
    } else if (stream == null) {
      return -1;
    } else if (tag == SAMPLES) {
      long samples = count(head);
      long start = offset + head.position();
      if (samples < 0 || samples > (end - start) / (1L + stream.channels)) {
        return -1;
      } else if (samples > 0) {
        stream.chunks.add(new XdfStream.Chunk(start, end, samples));
      }
    } else if (end - content >= 16) {
      ByteBuffer pair = file.bytes(content, 16, "clock offset");
      stream.offsets.add(pair.getDouble(), pair.getDouble());
    }
    return end;
  }

  private void declare(int id, ByteBuffer text) throws FormatException {
    Xml info =
        Xml.parse(Fields.text(text, 0, text.capacity()))
            .orElseThrow(() -> file.damaged("a stream's header is not valid XML"));
    if (streams.put(id, new XdfStream(file, info)) != null || streams.size() > MOST_STREAMS) {
      throw file.damaged("it declares a stream twice, or more than the limit of " + MOST_STREAMS);
    }
  }
}
