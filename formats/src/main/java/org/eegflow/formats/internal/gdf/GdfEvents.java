package org.eegflow.formats.internal.gdf;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.eegflow.dsp.signal.Event;
import org.eegflow.dsp.signal.Timeline;
import org.eegflow.formats.internal.InfoBuilder;
import org.eegflow.formats.internal.Limits;
import org.eegflow.formats.internal.Warnings;
import org.eegflow.formats.internal.binary.BinaryFile;
import org.eegflow.formats.internal.binary.Fields;
import org.eegflow.formats.internal.binary.Pauses;
import org.jspecify.annotations.Nullable;

/** The event table that follows the samples of a GDF file. */
final class GdfEvents {
  private static final double FIRST_WITH_FLOAT_RATE = 1.94;
  private static final int HAS_DURATIONS = 2;
  private static final int HAS_TIMES = 4;
  private static final int REJECTED_TRIAL = 0x03FF;
  private static final int NEW_SEGMENT = 0x7FFE;
  private static final int SPARSE_SAMPLE = 0x7FFF;

  /** An event as stored; its times leave out pauses. */
  private record Entry(double seconds, double duration, int code, @Nullable LocalDateTime time) {}

  private GdfEvents() {}

  /** The texts of codes 1, 2 and so on, from tag 1 of header 3. */
  static List<String> texts(ByteBuffer header, int from) {
    int at = from;
    while (at + 4 <= header.capacity() && header.get(at) != 0) {
      int end = Math.min(header.capacity(), at + 4 + Fields.u24(header, at + 1));
      if (header.get(at) == 1) {
        String all = Fields.decode(Fields.copy(header, at + 4, end - at - 4));
        // libgdf starts with an empty text for code 0, and BioSig does not.
        return List.of(all.substring(all.startsWith("\0") ? 1 : 0).split("\0", 1 << 16));
      }
      at = end;
    }
    return List.of();
  }

  static void read(
      BinaryFile file,
      long offset,
      double version,
      List<String> texts,
      InfoBuilder info,
      Warnings warnings)
      throws IOException {
    if (offset == file.size()) {
      return;
    }
    List<Entry> entries = entries(file, offset, version, info.rateHz(), warnings);
    double rateHz = info.rateHz();
    Pauses pauses = new Pauses(info);
    if (version >= 2) {
      pauses.segment(0, GdfFormat.time(file.bytes(168, 8, "header").getLong()));
    }
    for (Entry entry : entries) {
      if (entry.code() == NEW_SEGMENT && entry.seconds() > 0) {
        pauses.segment(Math.round(entry.seconds() * rateHz), entry.time());
      }
    }
    Timeline timeline = info.timeline();
    for (Entry entry : entries) {
      int code = entry.code();
      if (code != NEW_SEGMENT && code != SPARSE_SAMPLE) {
        long sample = Math.round(entry.seconds() * rateHz);
        double lost =
            Double.isNaN(rateHz) ? 0 : timeline.secondsAt(sample) - (double) sample / rateHz;
        String text = code >= 1 && code <= texts.size() ? texts.get(code - 1).strip() : "";
        info.event(
            new Event(
                entry.seconds() + lost,
                entry.duration(),
                text.isEmpty() ? Integer.toString(code) : text));
        if (code == REJECTED_TRIAL) {
          info.badSegment(entry.seconds() + lost, entry.duration(), "rejected trial");
        }
      }
    }
  }

  private static List<Entry> entries(
      BinaryFile file, long offset, double version, double signalRateHz, Warnings warnings)
      throws IOException {
    String damaged = "the event table is truncated or damaged, so there are no events";
    if (!file.holds(offset, 8)) {
      warnings.addUnfinished(damaged);
      return List.of();
    }
    ByteBuffer head = file.bytes(offset, 8, "event table");
    int mode = Fields.u8(head, 0);
    boolean old = version < FIRST_WITH_FLOAT_RATE;
    long stated = old ? Fields.u32(head, 4) : Fields.u24(head, 1);
    double statedRateHz = old ? Fields.u24(head, 1) : (double) head.getFloat(4);
    // float32 cannot hold a fractional rate, and the error would grow with time.
    boolean signalRate = statedRateHz == 0 || statedRateHz == (float) signalRateHz;
    double rateHz = signalRate ? signalRateHz : statedRateHz;
    int beforeTimes = (mode & HAS_DURATIONS) != 0 ? 12 : 6;
    long bytes = stated * (beforeTimes + ((mode & HAS_TIMES) != 0 ? 8 : 0));
    if (stated == 0) {
      return List.of();
    }
    if (mode > 7 || mode % 2 == 0 || !(rateHz > 0) || !file.holds(offset + 8, bytes)) {
      warnings.addUnfinished(damaged);
      return List.of();
    }
    Limits.events(file.path(), stated);
    int count = (int) stated;
    ByteBuffer table = file.bytes(offset + 8, bytes, "event table");
    List<Entry> entries = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      entries.add(
          new Entry(
              (double) Math.max(0, Fields.u32(table, 4 * i) - 1) / rateHz,
              (mode & HAS_DURATIONS) != 0
                  ? (double) Fields.u32(table, 8 * count + 4 * i) / rateHz
                  : 0,
              Fields.u16(table, 4 * count + 2 * i),
              (mode & HAS_TIMES) != 0
                  ? GdfFormat.time(table.getLong(beforeTimes * count + 8 * i))
                  : null));
    }
    entries.sort(Comparator.comparingDouble(Entry::seconds));
    return entries;
  }
}
