package org.eegflow.formats.internal.fif;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.eegflow.dsp.signal.Event;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Timeline;

/**
 * Epochs as MNE's {@code read_epochs} takes them.
 *
 * @param header their channels and rate
 * @param events in the order of the epochs
 * @param table column names and a row for each, which become MNE's metadata
 */
public record FifEpochs(
    Header header, int samples, int samplesBefore, List<Event> events, List<List<String>> table) {
  private static final int SHAPE_BYTES = 16;
  private static final Pattern NUMBER = Pattern.compile("|n/a|-?(?:0|[1-9]\\d{0,14})(?:\\.\\d+)?");

  /** Gives the values of each epoch in turn: float32, one whole channel after another. */
  public interface Values {
    FloatBuffer of(int index) throws IOException;
  }

  /** Whether their values fit into one tag, as they must. */
  public boolean fit() {
    return 4L * events.size() * header.channels().size() * samples + SHAPE_BYTES
        <= FifRawFile.PART_BYTES;
  }

  public void write(Path file, Values values) throws IOException {
    int channels = header.channels().size();
    try (FifOutput out = new FifOutput(file, header)) {
      out.start(Fif.PROCESSED);
      out.start(Fif.EPOCHS);
      writeEvents(out);
      out.start(Fif.METADATA);
      out.text(Fif.TEXT, metadata());
      out.end(Fif.METADATA);
      out.tag(Fif.FIRST_SAMPLE, -samplesBefore);
      out.tag(Fif.LAST_SAMPLE, samples - samplesBefore - 1);
      ByteBuffer epoch = ByteBuffer.allocate(4 * channels * samples);
      out.head(
          Fif.EPOCH_VALUES, Fif.FLOAT32_MATRIX, events.size() * epoch.capacity() + SHAPE_BYTES);
      for (int index = 0; index < events.size(); index++) {
        epoch.asFloatBuffer().put(values.of(index));
        out.write(epoch.array(), epoch.capacity());
      }
      out.write(FifOutput.ints(samples, channels, events.size(), 3).array(), SHAPE_BYTES);
      out.end(Fif.EPOCHS);
      out.end(Fif.PROCESSED);
      out.finish();
    }
  }

  /** Codes count from 1 in the order of the labels. MNE refuses two events at one sample. */
  private void writeEvents(FifOutput out) throws IOException {
    Map<String, Integer> codes = new TreeMap<>();
    events.forEach(event -> codes.put(name(event), 0));
    Iterator<Integer> numbers = IntStream.rangeClosed(1, codes.size()).iterator();
    codes.replaceAll((name, unset) -> numbers.next());
    Timeline timeline = header.timeline();
    Set<Integer> taken = new HashSet<>();
    int[] list = new int[3 * events.size()];
    for (int i = 0; i < events.size(); i++) {
      int sample = (int) timeline.spanOf(events.get(i).onset(), 0).start();
      while (!taken.add(sample)) {
        sample++;
      }
      list[3 * i] = sample;
      list[3 * i + 2] = requireNonNull(codes.get(name(events.get(i))));
    }
    out.start(Fif.EVENTS);
    out.tag(Fif.EVENT_LIST, list);
    out.text(
        Fif.TEXT,
        codes.entrySet().stream()
            .map(code -> code.getKey() + ":" + code.getValue())
            .collect(joining(";")));
    out.end(Fif.EVENTS);
  }

  private static String name(Event event) {
    return event.label().isBlank() ? "event" : event.label().replace(';', ',');
  }

  /** A column of nothing but numbers and empty cells is written as numbers, so that it compares. */
  private String metadata() throws IOException {
    ObjectMapper mapper = new ObjectMapper();
    List<List<String>> cells = table.subList(1, table.size());
    ArrayNode rows = mapper.createArrayNode();
    List<ObjectNode> objects = cells.stream().map(row -> rows.addObject()).toList();
    for (int column = 0; column < table.get(0).size(); column++) {
      int index = column;
      String name = table.get(0).get(column);
      boolean numbers =
          !name.equals("label")
              && !name.equals("flag")
              && cells.stream().allMatch(row -> NUMBER.matcher(row.get(index)).matches());
      for (int row = 0; row < cells.size(); row++) {
        String cell = cells.get(row).get(column);
        if (numbers) {
          objects
              .get(row)
              .put(name, cell.isEmpty() || cell.equals("n/a") ? null : new BigDecimal(cell));
        } else {
          objects.get(row).put(name, cell);
        }
      }
    }
    return mapper.writer().with(JsonWriteFeature.ESCAPE_NON_ASCII).writeValueAsString(rows);
  }
}
