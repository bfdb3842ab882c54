package org.eegflow.formats.internal.text;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.eegflow.dsp.internal.Numbers;
import org.eegflow.formats.FormatException;
import org.eegflow.formats.internal.Limits;
import org.eegflow.formats.internal.Spool;
import org.eegflow.formats.internal.Units;
import org.eegflow.formats.internal.channels.ChannelTypes;
import org.eegflow.formats.internal.text.Column.Role;
import org.jspecify.annotations.Nullable;

/** The one pass over a table's rows: checks each, and spools its samples as float32. */
final class Body implements Closeable {
  private static final int BLOCK_VALUES = 1 << 15;
  private static final int QUOTED_CHARACTERS = 24;

  /** A marker that stands in {@code length} rows running. */
  record Mark(long sample, long length, String label) {}

  final Spool spool = new Spool();
  final TimeColumn times = new TimeColumn();
  final TimeColumn index = new TimeColumn();
  final List<Mark> marks = new ArrayList<>();

  /** The samples before which the column names recur, as where files were joined. */
  final List<Long> joins = new ArrayList<>();

  long samples;
  boolean anyMissing;
  boolean clockText;

  private final Path file;
  private final Layout layout;
  private final List<Column> columns;
  private final List<String> warnings;
  private final int[] signals;
  private final int[] markers;
  private final int[] openMarks;
  private final int timeAt;
  private final int indexAt;
  private final boolean eventOnlyRows;
  private final double[] scales;
  private final double[] values;
  private final @Nullable String[] texts;
  private final float[] block;
  private final ByteBuffer bytes;
  private int held;
  private long emptyRows;
  private long emptyRowsKept;
  private double lastClock;
  private double days;

  /** What is wrong with the last row, which is harmless only if no samples follow. */
  private @Nullable String unfinished;

  Body(Path file, Layout layout, List<Column> columns, List<String> warnings) {
    this.file = file;
    this.layout = layout;
    this.columns = columns;
    this.warnings = warnings;
    signals = where(column -> column.role() == Role.SIGNAL);
    markers =
        where(
            column ->
                column.role() == Role.MARKER
                    || (column.role() == Role.SIGNAL && ChannelTypes.isTrigger(column.label())));
    openMarks = new int[markers.length];
    Arrays.fill(openMarks, -1);
    timeAt = Arrays.stream(where(column -> column.role() == Role.TIME)).findFirst().orElse(-1);
    indexAt = Arrays.stream(where(column -> column.role() == Role.INDEX)).findFirst().orElse(-1);
    eventOnlyRows = Devices.isMindMonitor(layout.names());
    scales = Arrays.stream(signals).mapToDouble(i -> Units.scale(columns.get(i).unit())).toArray();
    values = new double[columns.size()];
    texts = new String[columns.size()];
    block = new float[BLOCK_VALUES + signals.length];
    bytes = ByteBuffer.allocate(4 * block.length).order(ByteOrder.LITTLE_ENDIAN);
  }

  void read() throws IOException {
    try (InputStream in = TextFiles.openNarrow(file)) {
      RowScanner rows = layout.sample().scan(file, in);
      long firstLine = layout.body().get(0).line();
      while (rows.nextRow()) {
        if (rows.line() < firstLine || rows.atComment()) {
          rows.restOfLine();
        } else {
          int count = rows.numbers(values, 0, values.length);
          if (count == values.length && !rows.hasCell()) {
            accept();
          } else {
            readUnusual(rows, count);
            Arrays.fill(texts, null);
          }
        }
      }
    }
    flush();
    lastRowLeftOut().ifPresent(warnings::add);
    if (emptyRowsKept > 0) {
      warnings.add(
          "rows with only empty cells ("
              + emptyRowsKept
              + ") were read as missing samples; delete them if they are not");
    }
  }

  Optional<String> lastRowLeftOut() {
    return Optional.ofNullable(unfinished)
        .map(why -> why + "; it is at the end, so it was left out");
  }

  /** Finishes a row that is not just one plain number in each column. */
  private void readUnusual(RowScanner rows, int plain) throws IOException {
    int count = plain;
    boolean empty = plain == 0;
    while (rows.hasCell() && count < values.length) {
      String text = rows.text();
      texts[count] = text;
      values[count] =
          text.isEmpty() || columns.get(count).role() == Role.UNUSED
              ? Double.NaN
              : layout.sample().decimals().parse(text);
      int next = rows.numbers(values, count + 1, values.length);
      empty &= text.isEmpty() && next == count + 1;
      count = next;
    }
    List<String> surplus = rows.cells();
    Arrays.fill(values, count, values.length, Double.NaN);
    boolean anySignal = Arrays.stream(signals).anyMatch(i -> !Double.isNaN(values[i]));
    String line = "line " + rows.line();
    if (empty && surplus.stream().allMatch(String::isEmpty)) {
      emptyRows += timeAt < 0 && indexAt < 0 ? 1 : 0;
    } else if (!anySignal && repeatsNames()) {
      Limits.events(file, joins.size());
      joins.add(samples);
    } else if (!anySignal && eventOnlyRows) {
      noteMarkers();
    } else if (!surplus.stream().allMatch(String::isEmpty)) {
      throw refusal(
          line
              + " has "
              + (count + surplus.size())
              + " cells where the table has "
              + count
              + " columns");
    } else if (count <= signals[signals.length - 1]) {
      leaveOut(line + " has only " + count + " of the " + values.length + " cells");
    } else {
      acceptUnlessText(line, anySignal);
    }
  }

  private void acceptUnlessText(String line, boolean anySignal) throws IOException {
    for (int column : signals) {
      String text = texts[column];
      if (Double.isNaN(values[column]) && text != null && !Decimals.isMissing(text)) {
        String place = line + ", column " + (column + 1);
        if (anySignal || (signals.length == 1 && !Character.isLetter(text.charAt(0)))) {
          // Words are never quoted, as they may name a patient.
          boolean quotable =
              text.length() <= QUOTED_CHARACTERS && !text.matches("(?s).*(?:\\p{L}{3}|\\p{Cc}).*");
          throw refusal(
              place
                  + " holds "
                  + (quotable ? "'" + text + "'" : "text")
                  + ", which is not a number");
        }
        leaveOut(place + " holds text, which is not a number");
        return;
      }
    }
    accept();
  }

  private boolean repeatsNames() {
    List<String> names = layout.names();
    return !names.isEmpty()
        && IntStream.range(0, names.size()).allMatch(i -> names.get(i).equals(texts[i]));
  }

  private void leaveOut(String problem) {
    unfinished = unfinished == null ? problem : unfinished;
  }

  private FormatException refusal(String problem) {
    return new FormatException(
        file,
        (unfinished == null ? problem : unfinished)
            + "; correct the line, and leave a cell empty or write NaN for a missing value");
  }

  private void accept() throws IOException {
    if (unfinished != null) {
      throw refusal(unfinished);
    }
    for (; emptyRows > 0; emptyRows--) {
      Arrays.fill(block, held, held + signals.length, Float.NaN);
      anyMissing = true;
      emptyRowsKept++;
      endSample();
    }
    for (int i = 0; i < signals.length; i++) {
      float value = (float) (values[signals[i]] * scales[i]);
      block[held + i] = value;
      if (!Float.isFinite(value)) {
        anyMissing = true;
      }
    }
    if (timeAt >= 0) {
      times.add(stamp());
    }
    if (indexAt >= 0) {
      index.add(values[indexAt]);
    }
    noteMarkers();
    endSample();
  }

  private double stamp() {
    String text = texts[timeAt];
    if (text == null || !Double.isNaN(values[timeAt])) {
      return values[timeAt];
    }
    double seconds = ClockText.seconds(text);
    if (!Double.isNaN(seconds)) {
      boolean midnight =
          lastClock < ClockText.DAY_SECONDS && lastClock - seconds > ClockText.DAY_SECONDS / 2.0;
      days += midnight ? 1 : 0;
      lastClock = seconds;
      clockText = true;
    }
    return seconds + days * ClockText.DAY_SECONDS;
  }

  private void noteMarkers() throws FormatException {
    for (int i = 0; i < markers.length; i++) {
      double code = values[markers[i]];
      String text = texts[markers[i]];
      if (code == 0 || (Double.isNaN(code) && (text == null || Decimals.isMissing(text)))) {
        continue;
      }
      String label =
          Double.isNaN(code)
              ? requireNonNull(text)
              : Math.abs(code) < 1e15 && code == Math.rint(code)
                  ? Long.toString((long) code)
                  : Numbers.plain(code);
      Mark open = openMarks[i] < 0 ? null : marks.get(openMarks[i]);
      if (open != null
          && open.label().equals(label)
          && open.sample() + open.length() == samples
          && !eventOnlyRows) {
        marks.set(openMarks[i], new Mark(open.sample(), open.length() + 1, label));
      } else {
        Limits.events(file, marks.size() + 1L);
        openMarks[i] = marks.size();
        marks.add(new Mark(samples, 1, label));
      }
    }
  }

  private void endSample() throws IOException {
    samples++;
    held += signals.length;
    if (held >= BLOCK_VALUES) {
      flush();
    }
  }

  private void flush() throws IOException {
    bytes.clear().asFloatBuffer().put(block, 0, held);
    spool.append(bytes.limit(4 * held));
    held = 0;
  }

  private int[] where(Predicate<Column> test) {
    return IntStream.range(0, columns.size()).filter(i -> test.test(columns.get(i))).toArray();
  }

  @Override
  public void close() throws IOException {
    try (times;
        index) {
      spool.close();
    }
  }
}
