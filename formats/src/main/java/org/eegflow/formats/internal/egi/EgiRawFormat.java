package org.eegflow.formats.internal.egi;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.Event;
import org.eegflow.formats.FormatException;
import org.eegflow.formats.ReadOptions;
import org.eegflow.formats.RecordingFile;
import org.eegflow.formats.SampleReader;
import org.eegflow.formats.internal.FileNames;
import org.eegflow.formats.internal.FileStart;
import org.eegflow.formats.internal.Format;
import org.eegflow.formats.internal.InfoBuilder;
import org.eegflow.formats.internal.Limits;
import org.eegflow.formats.internal.Warnings;
import org.eegflow.formats.internal.binary.BinaryFile;
import org.eegflow.formats.internal.binary.Fields;
import org.eegflow.formats.internal.binary.Layout;
import org.eegflow.formats.internal.binary.RecordCount;
import org.eegflow.formats.internal.binary.SampleType;
import org.eegflow.formats.internal.channels.Clues;
import org.jspecify.annotations.Nullable;

/** EGI's simple binary files, of the continuous versions 2, 4 and 6. */
public final class EgiRawFormat implements Format {
  private static final int HEADER_BYTES = 36;
  private static final int SCAN_VALUES = 1 << 14;

  /** Net Station's own code for the first sample after a pause. */
  private static final String NEW_EPOCH = "epoc";

  @Override
  public String name() {
    return "EGI simple binary";
  }

  @Override
  public Set<String> extensions() {
    return Set.of();
  }

  /** It has no signature, so its version, date, rate and channels must all make sense. */
  @Override
  public boolean matches(FileStart start) {
    if (start.text().length() < HEADER_BYTES) {
      return false;
    }
    ByteBuffer head = ByteBuffer.wrap(start.bytes());
    return head.getInt(0) >= 2
        && head.getInt(0) <= 7
        && head.getShort(20) > 0
        && head.getShort(22) > 0
        && (startTime(head) != null || FileNames.extension(start.file()).equals("raw"));
  }

  @Override
  public RecordingFile open(Path file, ReadOptions options) throws IOException {
    return BinaryFile.parse(file, EgiRawFormat::parse);
  }

  private static RecordingFile parse(BinaryFile file) throws IOException {
    ByteBuffer head = file.bytes(0, HEADER_BYTES, "header").order(ByteOrder.BIG_ENDIAN);
    SampleType type =
        switch (head.getInt(0)) {
          case 2 -> SampleType.INT16_BIG_ENDIAN;
          case 4 -> SampleType.FLOAT32_BIG_ENDIAN;
          case 6 -> SampleType.FLOAT64_BIG_ENDIAN;
          default ->
              throw new FormatException(
                  file.path(),
                  "holds EGI segments or averages, not a continuous recording; export it unsegmented");
        };
    int count = Limits.channels(file.path(), Fields.u16(head, 22));
    int codes = Limits.channels(file.path(), Fields.u16(head, 34));
    ByteBuffer names = file.bytes(HEADER_BYTES, 4L * codes, "list of event codes");
    int bits = Fields.u16(head, 26);
    int range = Fields.u16(head, 28);
    if (bits > 32) {
      throw file.damaged("its samples claim " + bits + " bits");
    }
    double[] gains = new double[count + codes];
    Arrays.setAll(
        gains, i -> i >= count || bits == 0 || range == 0 ? 1 : Math.scalb((double) range, -bits));
    long offset = (long) HEADER_BYTES + names.capacity();
    Warnings warnings = new Warnings();
    long samples =
        RecordCount.settle(
            file,
            head.getInt(30),
            (file.size() - offset) / ((long) gains.length * type.bytes),
            warnings);
    Layout layout = Layout.ofFrames(file, List.of(new Layout.Block(offset, samples)), type, gains);
    InfoBuilder info = new InfoBuilder(file.path()).startTime(startTime(head));
    for (int i = 0; i < count; i++) {
      info.channel(
          Clues.of("E" + (i + 1), Channel.MICROVOLTS, head.getShort(20))
              .withStated(Clues.Stated.of("eeg", "the format")),
          samples);
    }
    if (codes > 0) {
      addEvents(
          layout,
          IntStream.range(0, codes).mapToObj(i -> Fields.text(names, 4 * i, 4)).toList(),
          info);
    }
    return warnings.finish(
        "EGI simple binary", List.of(layout.recording(info.build("", type.isFloat()))), file);
  }

  /** Each code has a column after the channels, which is 0 except while its event lasts. */
  private static void addEvents(Layout layout, List<String> codes, InfoBuilder info)
      throws IOException {
    int columns = layout.columns().size();
    SampleReader reader =
        layout.start(IntStream.range(columns - codes.size(), columns).toArray(), layout.samples());
    float[][] states = new float[codes.size()][Math.max(1, SCAN_VALUES / codes.size())];
    long[] since = new long[codes.size()];
    Arrays.fill(since, -1);
    long first = 0;
    for (int count; (count = reader.read(states, states[0].length)) > 0; first += count) {
      for (int code = 0; code < since.length; code++) {
        for (int i = 0; i < count; i++) {
          boolean on = Math.abs(states[code][i]) > 0;
          if (on && since[code] < 0) {
            since[code] = first + i;
          } else if (!on && since[code] >= 0) {
            add(codes.get(code), since[code], first + i, info);
            since[code] = -1;
          }
        }
      }
    }
    for (int code = 0; code < since.length; code++) {
      if (since[code] >= 0) {
        add(codes.get(code), since[code], first, info);
      }
    }
  }

  private static void add(String code, long start, long end, InfoBuilder info)
      throws FormatException {
    if (code.equals(NEW_EPOCH)) {
      info.gap(start, 0);
    } else {
      info.event(
          new Event(
              start / info.rateHz(), end - start == 1 ? 0 : (end - start) / info.rateHz(), code));
    }
  }

  private static @Nullable LocalDateTime startTime(ByteBuffer head) {
    LocalDateTime time =
        Fields.time(IntStream.range(0, 6).map(i -> head.getShort(4 + 2 * i)).toArray());
    return time == null || time.getYear() < 1900 || time.getYear() > 2200
        ? null
        : time.plus(Duration.ofMillis(Math.floorMod(head.getInt(16), 1000)));
  }
}
