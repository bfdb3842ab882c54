package org.eegflow.formats.internal.fif;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.eegflow.dsp.signal.Event;
import org.eegflow.dsp.signal.Header;
import org.eegflow.formats.FormatException;
import org.eegflow.formats.internal.FileNames;

/** Writes a raw FIF recording as float32, in parts if it is long. */
public final class FifRawFile implements Closeable {
  /** Places in a file have 32 bits; MNE splits at this size too. */
  public static final long PART_BYTES = 2_000_000_000L;

  private static final int BUFFER_VALUES = 1 << 18;

  private final Path first;
  private final Header header;
  private final List<Event> annotations;
  private final long partBytes;
  private final ByteBuffer buffer;
  private FifOutput out;
  private int part;
  private long written;

  /** The annotations count stored time, as FIF has no other. */
  public FifRawFile(Path file, Header header, List<Event> annotations, long partBytes)
      throws IOException {
    if (header.samples() > Integer.MAX_VALUE) {
      throw new FormatException(
          file.getFileName(),
          "FIF cannot number more than "
              + Integer.MAX_VALUE
              + " samples; resample it, or write npy");
    }
    first = file;
    this.header = header;
    this.annotations = annotations;
    this.partBytes = partBytes;
    int channels = header.channels().size();
    int most = BUFFER_VALUES / channels;
    buffer = ByteBuffer.allocate(4 * channels * (int) Math.max(1, Math.min(header.rateHz(), most)));
    out = begin();
  }

  public void write(float[][] rows, int count) throws IOException {
    for (int sample = 0; sample < count; sample++) {
      for (float[] row : rows) {
        buffer.putFloat(row[sample]);
      }
      if (!buffer.hasRemaining()) {
        flush();
      }
    }
  }

  /** Completes the files, and says what they could not hold. */
  public List<String> finish() throws IOException {
    if (buffer.position() > 0) {
      flush();
    }
    out.end(Fif.RAW);
    out.finish();
    return FifOutput.holdsStart(header)
        ? List.of()
        : List.of("FIF holds dates from 1902 to 2037, so the file has none");
  }

  @Override
  public void close() throws IOException {
    out.close();
  }

  private void flush() throws IOException {
    if (written > 0 && out.size() + buffer.position() > partBytes) {
      link(out, Fif.NEXT_PART, ++part);
      out.end(Fif.RAW);
      out.finish();
      out = begin();
    }
    out.head(Fif.BUFFER, Fif.FLOAT32, buffer.position());
    out.write(buffer.array(), buffer.position());
    written += buffer.position() / 4 / header.channels().size();
    buffer.clear();
  }

  private FifOutput begin() throws IOException {
    FifOutput file = new FifOutput(pathOf(part), header);
    if (!annotations.isEmpty()) {
      file.start(Fif.ANNOTATIONS);
      // As doubles, since after a day a float32 onset is 4 ms off.
      file.tag(Fif.ONSETS, Fif.FLOAT64, times(Event::onset));
      file.tag(Fif.ENDS, Fif.FLOAT64, times(event -> event.onset() + event.duration()));
      file.texts(
          Fif.TEXT,
          annotations.stream().map(event -> event.label().isBlank() ? "event" : event.label()));
      file.end(Fif.ANNOTATIONS);
    }
    file.start(Fif.RAW);
    file.tag(Fif.FIRST_SAMPLE, (int) written);
    if (part > 0) {
      link(file, Fif.PREVIOUS_PART, part - 1);
    }
    return file;
  }

  private void link(FifOutput file, int role, int other) throws IOException {
    file.start(Fif.LINK);
    file.tag(Fif.LINK_ROLE, role);
    file.text(Fif.LINK_NAME, FileNames.name(pathOf(other)));
    file.end(Fif.LINK);
  }

  private Path pathOf(int index) {
    return index == 0 ? first : first.resolveSibling(FileNames.stem(first) + "-" + index + ".fif");
  }

  private ByteBuffer times(ToDoubleFunction<Event> time) {
    ByteBuffer bytes = ByteBuffer.allocate(8 * annotations.size());
    annotations.forEach(event -> bytes.putDouble(time.applyAsDouble(event)));
    return bytes;
  }
}
