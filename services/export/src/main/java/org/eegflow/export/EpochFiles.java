package org.eegflow.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.eegflow.dsp.signal.Event;
import org.eegflow.formats.FormatException;
import org.eegflow.formats.internal.Npy;
import org.eegflow.pipeline.message.Result;
import org.jspecify.annotations.Nullable;

/**
 * Writes epochs.npy and epochs.csv. Epochs come in the order of time and go to their number's
 * place.
 */
final class EpochFiles implements AutoCloseable {
  private static final List<String> OWN_COLUMNS = List.of("epoch", "label", "onset", "flag");

  /** Room for any shape, since a live feed's count is known only at the end. */
  private static final int HEADER_BYTES =
      Npy.header(Integer.MAX_VALUE, Integer.MAX_VALUE, Integer.MAX_VALUE).length;

  private final String name;
  private final Staging staging;
  private final NavigableMap<Integer, Described> described = new TreeMap<>();
  private @Nullable FileChannel file;
  private ByteBuffer bytes = ByteBuffer.allocate(0);
  private int channels;

  private record Described(Event event, String flag) {}

  EpochFiles(String name, Staging staging) {
    this.name = name;
    this.staging = staging;
  }

  void add(Result.Epoch epoch) throws IOException {
    if (file == null) {
      file =
          FileChannel.open(
              staging.file(name + "/epochs.npy"),
              StandardOpenOption.CREATE,
              StandardOpenOption.WRITE);
      channels = epoch.rows().length;
      bytes =
          ByteBuffer.allocate(channels * epoch.rows()[0].length * Float.BYTES)
              .order(ByteOrder.LITTLE_ENDIAN);
    }
    FloatBuffer floats = bytes.clear().asFloatBuffer();
    for (float[] row : epoch.rows()) {
      floats.put(row);
    }
    write(file, bytes, HEADER_BYTES + (epoch.number() - 1L) * bytes.capacity());
    described.put(epoch.number(), new Described(epoch.event(), epoch.flag()));
  }

  /** Returns how many epochs there are. */
  int finish() throws IOException {
    if (file == null) {
      return 0;
    }
    byte[] header =
        Npy.header(described.size(), channels, bytes.capacity() / Float.BYTES / channels);
    if (header.length != HEADER_BYTES || described.lastKey() != described.size()) {
      throw new FormatException(
          Path.of("epochs.npy"), "some epochs never arrived; run the job again");
    }
    write(file, ByteBuffer.wrap(header), 0);
    file.close();
    staging.write(name + "/epochs.csv", table().getBytes(UTF_8));
    return described.size();
  }

  @Override
  public void close() {
    try {
      if (file != null) {
        file.close();
      }
    } catch (IOException e) {
      // Unfinished, so it is discarded.
    }
  }

  private String table() {
    List<String> columns =
        described.values().stream()
            .flatMap(one -> one.event().columns().keySet().stream())
            .distinct()
            .toList();
    List<String> titles = new ArrayList<>(OWN_COLUMNS);
    columns.forEach(
        column -> titles.add(OWN_COLUMNS.contains(column) ? "event_" + column : column));
    StringBuilder text = new StringBuilder(Csv.row(titles));
    described.forEach(
        (number, one) -> {
          Event event = one.event();
          String onset = BigDecimal.valueOf(event.onset()).stripTrailingZeros().toPlainString();
          List<String> cells =
              new ArrayList<>(List.of(number.toString(), event.label(), onset, one.flag()));
          columns.forEach(column -> cells.add(event.columns().getOrDefault(column, "")));
          text.append(Csv.row(cells));
        });
    return text.toString();
  }

  private static void write(FileChannel file, ByteBuffer bytes, long position) throws IOException {
    while (bytes.hasRemaining()) {
      file.write(bytes, position + bytes.position());
    }
  }
}
