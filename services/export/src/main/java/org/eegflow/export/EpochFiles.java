package org.eegflow.export;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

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
import java.util.Optional;
import java.util.TreeMap;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.Event;
import org.eegflow.dsp.signal.Header;
import org.eegflow.formats.FormatException;
import org.eegflow.formats.internal.Mne;
import org.eegflow.formats.internal.Npy;
import org.eegflow.formats.internal.StoredMatrix;
import org.eegflow.formats.internal.fif.FifEpochs;
import org.eegflow.pipeline.message.Result;
import org.jspecify.annotations.Nullable;

/**
 * Writes epochs.npy and epochs.csv, and from them a FIF file. Epochs come in the order of time and
 * go to their number's place.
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

  /** Shows the shape that all have. */
  private Result.@Nullable Epoch first;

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
      first = epoch;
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
    staging.write(
        name + "/epochs.csv", table().stream().map(Csv::row).collect(joining()).getBytes(UTF_8));
    return described.size();
  }

  /** Writes the finished epochs for MNE. Gives a warning if they are too many for that. */
  Optional<String> writeFif(Header processed) throws IOException {
    Result.Epoch shape = requireNonNull(first);
    // A step after the epochs may have changed the channels.
    List<Channel> own =
        shape.channels().stream()
            .map(
                label ->
                    processed.channels().stream()
                        .filter(c -> c.label().equals(label))
                        .findFirst()
                        .orElse(Channel.eeg(label)))
            .toList();
    List<List<String>> rows = table();
    FifEpochs fif =
        new FifEpochs(
            Mne.header(processed.edit().channels(own).build()),
            shape.rows()[0].length,
            (int) Math.round(-shape.startSeconds() * shape.rateHz()),
            described.values().stream().map(Described::event).toList(),
            rows);
    if (!fif.fit()) {
      return Optional.of("the epochs exceed the 2 GB of one FIF file, so only epochs.npy has them");
    }
    try (FileChannel values = FileChannel.open(staging.file(name + "/epochs.npy"))) {
      fif.write(
          staging.file(name + "-epo.fif"),
          index -> {
            StoredMatrix.Source.of(values)
                .read(HEADER_BYTES + (long) index * bytes.capacity(), bytes.clear());
            return bytes.flip().asFloatBuffer();
          });
    }
    return Optional.empty();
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

  /** The titles, then a row for each epoch. */
  private List<List<String>> table() {
    List<String> columns =
        described.values().stream()
            .flatMap(one -> one.event().columns().keySet().stream())
            .distinct()
            .toList();
    List<String> titles = new ArrayList<>(OWN_COLUMNS);
    columns.forEach(
        column -> titles.add(OWN_COLUMNS.contains(column) ? "event_" + column : column));
    List<List<String>> rows = new ArrayList<>(List.of(titles));
    described.forEach(
        (number, one) -> {
          Event event = one.event();
          String onset = BigDecimal.valueOf(event.onset()).stripTrailingZeros().toPlainString();
          List<String> cells =
              new ArrayList<>(List.of(number.toString(), event.label(), onset, one.flag()));
          columns.forEach(column -> cells.add(event.columns().getOrDefault(column, "")));
          rows.add(cells);
        });
    return rows;
  }

  private static void write(FileChannel file, ByteBuffer bytes, long position) throws IOException {
    while (bytes.hasRemaining()) {
      file.write(bytes, position + bytes.position());
    }
  }
}
