package org.eegflow.formats.internal.xdf;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Iterator;
import org.eegflow.dsp.internal.Numbers;
import org.eegflow.formats.internal.binary.BinaryFile;
import org.eegflow.formats.internal.binary.Column;
import org.eegflow.formats.internal.binary.Fields;
import org.eegflow.formats.internal.binary.SampleType;
import org.eegflow.formats.internal.binary.Window;

/** Walks the samples of one stream. */
final class XdfCursor {
  private static final int MOST_TEXT_BYTES = 1 << 20;

  private final BinaryFile file;
  private final XdfStream stream;
  private final Window window;
  private final Iterator<XdfStream.Chunk> chunks;
  private long position;
  private long end;
  private long left;
  private double stamp;

  XdfCursor(BinaryFile file, XdfStream stream) {
    this.file = file;
    this.stream = stream;
    // Other streams lie between a marker stream's few bytes.
    window = new Window(file, stream.isMarkers() ? 0 : Window.BULK_BYTES);
    chunks = stream.chunks.iterator();
  }

  /** Moves to the values of the next sample, which the caller must then take. False at the end. */
  boolean next() throws IOException {
    if (left == 0) {
      if (position != end) {
        throw file.damaged("a chunk holds more than its samples");
      } else if (!chunks.hasNext()) {
        return false;
      }
      XdfStream.Chunk chunk = chunks.next();
      position = chunk.start();
      end = chunk.end();
      left = chunk.samples();
    }
    left--;
    int at = take(1);
    int width = window.bytes()[at];
    if (width != 0 && width != Double.BYTES) {
      throw file.damaged("a sample does not start where the one before it ends");
    }
    double given = width == 0 ? Double.NaN : view(Double.BYTES).getDouble();
    stamp = Double.isFinite(given) ? given : stamp + (stream.rateHz > 0 ? 1 / stream.rateHz : 0);
    return true;
  }

  /** In seconds on the sender's clock. One that is left out follows the last by a period. */
  double stamp() {
    return stamp;
  }

  /** Takes some bytes, and says where they start in {@link #bytes}. */
  int take(int length) throws IOException {
    if (length > end - position) {
      throw file.damaged("a chunk ends before its samples do");
    }
    position += length;
    return window.load(position - length, length);
  }

  byte[] bytes() {
    return window.bytes();
  }

  /** Takes one value as text. */
  String text() throws IOException {
    SampleType type = stream.type;
    if (type != null) {
      float[] value = new float[1];
      int at = take(type.bytes);
      type.decode(bytes(), at, 0, new Column(0, 1, type, 1, 0), value, 0, 1);
      return value[0] == Math.rint(value[0])
          ? Long.toString((long) value[0])
          : Numbers.plain(value[0]);
    }
    int at = take(1);
    int width = Math.max(0, bytes()[at]);
    position--;
    long length = XdfIndex.count(view(1 + width));
    if (length < 0 || length > MOST_TEXT_BYTES) {
      throw file.damaged("a marker has no length, or one over the limit of 1 MiB");
    }
    ByteBuffer text = view((int) length);
    return Fields.decode(Fields.copy(text, text.position(), text.remaining())).strip();
  }

  private ByteBuffer view(int length) throws IOException {
    int at = take(length);
    return ByteBuffer.wrap(bytes(), at, length).order(ByteOrder.LITTLE_ENDIAN);
  }
}
