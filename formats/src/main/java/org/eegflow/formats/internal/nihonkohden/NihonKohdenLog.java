package org.eegflow.formats.internal.nihonkohden;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eegflow.formats.FormatException;
import org.eegflow.formats.internal.FileNames;
import org.eegflow.formats.internal.Warnings;
import org.eegflow.formats.internal.binary.BinaryFile;
import org.eegflow.formats.internal.binary.Fields;
import org.jspecify.annotations.Nullable;

/** The events of a Nihon Kohden .LOG file. */
final class NihonKohdenLog {
  private static final int EVENT_BYTES = 45;
  private static final int TEXT_BYTES = 20;

  /** Table entry i + 22 continues the events of entry i. */
  private static final int MAIN_BLOCKS = 22;

  private static final Pattern ELAPSED = Pattern.compile("(\\d\\d)(\\d\\d)(\\d\\d)");
  private static final Pattern MICROSECONDS = Pattern.compile("\\d{6}");

  /**
   * One event.
   *
   * @param elapsedSeconds whole seconds, or NaN; whether they count pauses is not known
   * @param fraction of a second, to add to either time
   */
  record Entry(
      String text, double elapsedSeconds, @Nullable LocalDateTime clock, double fraction) {}

  private NihonKohdenLog() {}

  /** What can be read. A damaged log costs its events, never the recording. */
  static List<Entry> read(Path eeg, Warnings warnings) throws IOException {
    List<Entry> entries = new ArrayList<>();
    Optional<Path> path = FileNames.withExtension(eeg, "LOG");
    if (path.isEmpty()) {
      warnings.addUnfinished("the .LOG file is missing, so there are no events");
      return entries;
    }
    try (BinaryFile log = new BinaryFile(path.get())) {
      if (!NihonKohdenFormat.isSigned(Fields.text(log.bytes(0, 16, "header"), 0, 16))) {
        throw log.damaged("it has no signature");
      }
      int count = Fields.u8(log.bytes(0x91, 1, "header"), 0);
      for (int i = 0; i < count; i++) {
        ByteBuffer main = events(log, i);
        ByteBuffer more = count <= MAIN_BLOCKS ? continuation(log, i) : ByteBuffer.allocate(0);
        for (int at = 0; at < main.capacity(); at += EVENT_BYTES) {
          entries.add(entry(main, more, at));
        }
      }
    } catch (FormatException e) {
      warnings.addUnfinished("the .LOG file is truncated or damaged, so events may be missing");
    }
    return entries;
  }

  private static ByteBuffer events(BinaryFile log, int tableEntry) throws IOException {
    long address = Fields.u32(log.bytes(0x92 + 20L * tableEntry, 4, "table"), 0);
    int count = address == 0 ? 0 : Fields.u8(log.bytes(address + 18, 1, "block"), 0);
    return log.bytes(address + 20, (long) EVENT_BYTES * count, "block");
  }

  private static ByteBuffer continuation(BinaryFile log, int block) throws IOException {
    try {
      return events(log, block + MAIN_BLOCKS);
    } catch (FormatException e) {
      return ByteBuffer.allocate(0); // older systems write none
    }
  }

  private static Entry entry(ByteBuffer main, ByteBuffer more, int at) {
    // A two-byte character may straddle the two halves, so join them before decoding.
    ByteBuffer text = ByteBuffer.allocate(2 * TEXT_BYTES).put(main.slice(at, TEXT_BYTES));
    double fraction = 0;
    if (at < more.capacity()) {
      text.put(more.slice(at, TEXT_BYTES));
      String digits = Fields.text(more, at + 24, 6);
      fraction = MICROSECONDS.matcher(digits).matches() ? Integer.parseInt(digits) / 1e6 : 0;
    }
    Matcher time = ELAPSED.matcher(Fields.text(main, at + 20, 6));
    double elapsed =
        time.matches()
            ? 3600 * Fields.number(time.group(1))
                + 60 * Fields.number(time.group(2))
                + Fields.number(time.group(3))
            : Double.NaN;
    LocalDateTime clock = NihonKohdenBlocks.shortStamp(Fields.text(main, at + 27, 12));
    return new Entry(Fields.text(text, 0, text.capacity()), elapsed, clock, fraction);
  }
}
