package org.eegflow.formats.write;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.temporal.ChronoField;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.eegflow.dsp.internal.Numbers;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.Event;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Span;
import org.eegflow.dsp.signal.Timeline;
import org.eegflow.formats.FormatException;
import org.eegflow.formats.SampleReader;
import org.eegflow.formats.internal.NumberType;
import org.eegflow.formats.internal.Spool;
import org.eegflow.formats.internal.StoredMatrix;
import org.eegflow.formats.write.EdfPlan.Piece;

/** EDF+. The header states each channel's range, so the samples wait in scratch until the end. */
final class EdfWriter implements SignalWriter {
  private static final int BLOCK_VALUES = 1 << 15;
  private static final int TIME_KEEPING_BYTES = 22;
  private static final int MAX_CHANNELS = 9998;
  private static final long MAX_RECORDS = 99_999_999;
  private static final int MAX_MISSING_RUNS = 100_000;
  private static final double COARSE_STEP_MICROVOLTS = 0.5;

  private final Path path;
  private final Header header;
  private final int channels;
  private final Spool spool = new Spool();
  private final ByteBuffer block;
  private final float[] lows;
  private final float[] highs;
  private final boolean[] fractional;
  private final List<Span> missing = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private final List<String> units = new ArrayList<>();
  private long written;

  EdfWriter(Path path, Header header) throws FormatException {
    this.path = path;
    this.header = header;
    channels = header.channels().size();
    if (channels < 1 || channels > MAX_CHANNELS || header.samples() == 0) {
      throw refusal("EDF needs samples and from 1 to " + MAX_CHANNELS + " channels");
    }
    block = Output.buffer(4 * (BLOCK_VALUES + channels));
    lows = new float[channels];
    highs = new float[channels];
    fractional = new boolean[channels];
    Arrays.fill(lows, Float.POSITIVE_INFINITY);
    Arrays.fill(highs, Float.NEGATIVE_INFINITY);
  }

  @Override
  public void write(float[][] rows, int count) throws IOException {
    for (int sample = 0; sample < count; sample++, written++) {
      for (int row = 0; row < channels; row++) {
        float value = rows[row][sample];
        block.putFloat(value);
        if (Float.isFinite(value)) {
          lows[row] = value < lows[row] ? value : lows[row];
          highs[row] = value > highs[row] ? value : highs[row];
          fractional[row] |= value != (int) value;
        } else {
          noteMissing();
        }
      }
      if (block.position() >= 4 * BLOCK_VALUES) {
        spool.append(block.flip());
        block.clear();
      }
    }
  }

  private void noteMissing() {
    int last = missing.size() - 1;
    if (last >= 0 && (missing.get(last).end() >= written || missing.size() == MAX_MISSING_RUNS)) {
      missing.set(last, new Span(missing.get(last).start(), written + 1));
    } else {
      missing.add(new Span(written, written + 1));
    }
  }

  @Override
  public List<String> finish() throws IOException {
    spool.append(block.flip());
    List<EdfScale> scales = scales();
    double offset =
        EdfHeaderText.start(header)
            .map(start -> start.get(ChronoField.NANO_OF_SECOND) / 1e9)
            .orElse(0.0);
    List<Event> events = new ArrayList<>(Notes.of(header));
    markMissing(events);
    int longest = events.stream().mapToInt(event -> note(event, offset).length).max().orElse(0);
    EdfPlan plan = EdfPlan.of(header, TIME_KEEPING_BYTES + longest);
    markFilling(plan, events);
    double statedHz = plan.recordSamples() / plan.recordSeconds().doubleValue();
    if (plan.records() > MAX_RECORDS) {
      throw refusal("the signal is too long for EDF");
    }
    if (Math.abs(statedHz / header.rateHz() - 1) > 1e-7) {
      warnings.add("EDF cannot state the rate exactly, and has " + statedHz + " Hz");
    }
    if (!plan.isContinuous()) {
      warnings.add(
          "the gaps make it EDF+D, in which MNE puts every later event on the wrong sample; for MNE, write fif or set");
    }
    if (!EdfHeaderText.labels(header).equals(header.labels())) {
      warnings.add("EDF labels have at most 16 ASCII characters, so some were changed");
    }
    events.sort(Comparator.comparingDouble(Event::onset));
    Deque<byte[]> notes =
        new ArrayDeque<>(events.stream().map(event -> note(event, offset)).toList());
    var sizes = notes.stream().mapToLong(note -> note.length).summaryStatistics();
    // A record wastes less than the longest note, so this much room always takes them all.
    long room = notes.isEmpty() ? 0 : sizes.getMax() + sizes.getSum() / plan.records() + 1;
    int noteBytes = Math.toIntExact((TIME_KEEPING_BYTES + room + 1) / 2 * 2);
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(path), 1 << 16)) {
      out.write(EdfHeaderText.of(header, plan, scales, noteBytes));
      writeRecords(out, plan, scales, notes, noteBytes, offset);
    }
    spool.close();
    return warnings;
  }

  /** Each channel's unit in the file, once it is finished. */
  List<String> units() {
    return units;
  }

  private List<EdfScale> scales() throws FormatException {
    List<EdfScale> scales = new ArrayList<>();
    List<String> coarse = new ArrayList<>();
    for (int row = 0; row < channels; row++) {
      Channel channel = header.channels().get(row);
      double low = lows[row] <= highs[row] ? lows[row] : 0;
      double high = Math.max(low, highs[row]);
      boolean voltage = channel.unit().equals(Channel.MICROVOLTS);
      EdfScale scale =
          EdfScale.covering(low, high, !fractional[row])
              .or(() -> voltage ? EdfScale.inMillivolts(low, high) : Optional.empty())
              .orElseThrow(
                  () ->
                      refusal(
                          "channel " + channel.label() + " has values too large for EDF's header"));
      scales.add(scale);
      units.add(scale.unit(channel));
      if (scale.step() > (fractional[row] ? COARSE_STEP_MICROVOLTS : 1)) {
        coarse.add(
            channel.label()
                + " "
                + Numbers.plain(Math.rint(scale.step() * 100) / 100)
                + " "
                + channel.unit());
      }
    }
    if (!coarse.isEmpty()) {
      warnings.add(
          "16 bits over a wide range give EDF coarse steps ("
              + coarse.stream().limit(8).collect(joining(", "))
              + (coarse.size() > 8 ? " and more" : "")
              + "); npy and set keep every value");
    }
    return scales;
  }

  private void markMissing(List<Event> events) {
    Timeline timeline = header.timeline();
    for (Span span : missing) {
      double onset = timeline.secondsAt(span.start());
      events.add(
          new Event(
              onset,
              timeline.secondsAt(span.end() - 1) + 1 / header.rateHz() - onset,
              "BAD_missing"));
    }
    if (!missing.isEmpty()) {
      warnings.add(
          "EDF has no missing value, so the value before is repeated there and marked BAD_missing");
    }
  }

  /** The labels are those that MNE gives to padding and to a join. */
  private void markFilling(EdfPlan plan, List<Event> events) {
    long filled = 0;
    for (int i = 0; i < plan.pieces().size(); i++) {
      Piece piece = plan.pieces().get(i);
      double end = piece.seconds() + piece.span().length() / header.rateHz();
      filled += piece.filling();
      if (piece.filling() > 0) {
        events.add(new Event(end, piece.filling() / header.rateHz(), "BAD_ACQ_SKIP"));
      } else if (i + 1 < plan.pieces().size() && !plan.pieces().get(i + 1).resumes()) {
        events.add(new Event(end, 0, "EDGE boundary"));
      }
    }
    if (filled > 0) {
      warnings.add(
          "EDF holds whole records, so "
              + filled
              + " samples were added as filling and marked BAD_ACQ_SKIP");
    }
  }

  private void writeRecords(
      OutputStream out,
      EdfPlan plan,
      List<EdfScale> scales,
      Deque<byte[]> notes,
      int noteBytes,
      double offset)
      throws IOException {
    int length = plan.recordSamples();
    SampleReader reader =
        new StoredMatrix(
                spool, NumberType.FLOAT32, ByteOrder.LITTLE_ENDIAN, channels, written, true)
            .reader(IntStream.range(0, channels).toArray());
    float[][] rows = new float[channels][length];
    float[] held = new float[channels];
    double[] mins = scales.stream().mapToDouble(EdfScale::lowest).toArray();
    double[] steps = scales.stream().mapToDouble(EdfScale::step).toArray();
    for (int row = 0; row < channels; row++) {
      held[row] = lows[row] <= highs[row] ? Math.max(lows[row], Math.min(0, highs[row])) : 0;
    }
    byte[] bytes = new byte[2 * channels * length + noteBytes];
    ByteBuffer record = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    BigDecimal time = BigDecimal.ZERO;
    int used = 0;
    for (Piece piece : plan.pieces()) {
      time = piece.resumes() ? new BigDecimal(Notes.seconds(offset + piece.seconds())) : time;
      long stored = piece.span().length();
      for (long left = stored + piece.filling(); left > 0; ) {
        int count = (int) Math.min(left, length - used);
        int real = reader.read(rows, (int) Math.min(count, stored));
        for (int row = 0; row < channels; row++) {
          for (int i = 0; i < count; i++) {
            held[row] = i < real && !Float.isNaN(rows[row][i]) ? rows[row][i] : held[row];
            record.putShort(
                2 * (row * length + used + i),
                (short) (Short.MIN_VALUE + (int) ((held[row] - mins[row]) / steps[row] + 0.5)));
          }
        }
        stored -= real;
        left -= count;
        used = (used + count) % length;
        if (used == 0) {
          record
              .position(2 * channels * length)
              .put(("+" + time.stripTrailingZeros().toPlainString() + "\24\24\0").getBytes(UTF_8));
          while (!notes.isEmpty() && notes.getFirst().length <= record.remaining()) {
            record.put(notes.removeFirst());
          }
          Arrays.fill(bytes, record.position(), record.capacity(), (byte) 0);
          out.write(bytes);
          time = time.add(plan.recordSeconds());
        }
      }
    }
  }

  /** A time-stamped annotation list of one text. Control characters would end it early. */
  private static byte[] note(Event event, double offset) {
    String onset = Notes.seconds(event.onset() + offset);
    String text = event.label().isBlank() ? "event" : event.label().replaceAll("\\p{Cc}", " ");
    return ((onset.startsWith("-") ? "" : "+")
            + onset
            + (event.duration() > 0 ? "\25" + Notes.seconds(event.duration()) : "")
            + "\24"
            + text
            + "\24\0")
        .getBytes(UTF_8);
  }

  private FormatException refusal(String problem) {
    return new FormatException(
        path.getFileName(), problem + "; leave channels out, or write npy or set");
  }

  @Override
  public void close() throws IOException {
    spool.close();
  }
}
