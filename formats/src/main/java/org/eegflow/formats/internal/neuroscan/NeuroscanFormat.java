package org.eegflow.formats.internal.neuroscan;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.Event;
import org.eegflow.formats.FormatException;
import org.eegflow.formats.ReadOptions;
import org.eegflow.formats.RecordingFile;
import org.eegflow.formats.internal.FileNames;
import org.eegflow.formats.internal.FileStart;
import org.eegflow.formats.internal.Format;
import org.eegflow.formats.internal.InfoBuilder;
import org.eegflow.formats.internal.Limits;
import org.eegflow.formats.internal.Warnings;
import org.eegflow.formats.internal.binary.BinaryFile;
import org.eegflow.formats.internal.binary.Column;
import org.eegflow.formats.internal.binary.Fields;
import org.eegflow.formats.internal.binary.Layout;
import org.eegflow.formats.internal.binary.SampleType;
import org.eegflow.formats.internal.channels.Clues;
import org.jspecify.annotations.Nullable;

/** Neuroscan continuous (.cnt) files, of 16 or 32 bits. */
public final class NeuroscanFormat implements Format {
  private static final int SETUP_BYTES = 900;
  private static final int ELECTRODE_BYTES = 75;
  private static final int TABLE_HEAD_BYTES = 9;
  private static final double STEPS_PER_UNIT = 204.8;

  // An event's flag. The signal jumps at the first two, and the others enclose a rejected block.
  private static final int PAUSED = 0xE;
  private static final int DC_CORRECTED = 0xB;
  private static final int REJECT = 0xC;
  private static final int ACCEPT = 0xD;
  private static final String REJECTED = "rejected block";

  /** An event table's place in the file. Type 3 counts samples where the others count bytes. */
  private record Table(long address, int type, long bytes) {
    int eventBytes() {
      return type == 1 ? 8 : 19;
    }
  }

  @Override
  public String name() {
    return "Neuroscan CNT";
  }

  @Override
  public Set<String> extensions() {
    return Set.of("cnt");
  }

  @Override
  public boolean matches(FileStart start) {
    return start.startsWith("Version 3.0") && start.text().indexOf(0) > 0;
  }

  @Override
  public RecordingFile open(Path file, ReadOptions options) throws IOException {
    return BinaryFile.parse(file, NeuroscanFormat::parse);
  }

  private static RecordingFile parse(BinaryFile file) throws IOException {
    ByteBuffer setup = file.bytes(0, SETUP_BYTES, "header");
    int count = Limits.channels(file.path(), Fields.u16(setup, 370));
    if (count == 0) {
      throw file.damaged("its header lists no channels");
    }
    ByteBuffer electrodes =
        file.bytes(SETUP_BYTES, (long) ELECTRODE_BYTES * count, "list of channels");
    long start = (long) SETUP_BYTES + electrodes.capacity();
    long address = Fields.u32(setup, 886);
    // The address wraps around in a file of over 4 GiB.
    address += Math.max(0, file.size() - address) >> 32 << 32;
    Table table = tableAt(file, address, start);
    String extension = FileNames.extension(file.path());
    boolean sweeps = Fields.u16(setup, 362) > 0;
    boolean epochs =
        switch (extension) {
          case "cnt" -> false;
          case "eeg", "avg" -> sweeps || table == null;
          default -> sweeps && table == null;
        };
    if (epochs) {
      throw new FormatException(
          file.path(),
          "holds Neuroscan epochs or averages, not a continuous recording; use the .cnt file");
    }
    Warnings warnings = new Warnings();
    if (table == null) {
      warnings.addUnfinished(
          "the event table is missing, so the file may be truncated; there are no events");
    }
    long bytes = (address >= start && address < file.size() ? address : file.size()) - start;
    long stated = Math.max(0, setup.getInt(864));
    SampleType type = NeuroscanWidth.of(file, start, bytes, count, stated, table != null, warnings);
    long runBytes = setup.getInt(894);
    long perRecord =
        runBytes > type.bytes && runBytes % type.bytes == 0 ? runBytes / type.bytes : 1;
    long recordBytes = perRecord * type.bytes * count;
    long records = bytes / recordBytes;
    if (records == 0) {
      throw file.damaged("it is truncated, with no samples after its header");
    }
    long samples = stated > 0 ? Math.min(stated, records * perRecord) : records * perRecord;
    if (stated > samples) {
      warnings.addUnfinished(
          "the file is truncated: it holds " + samples + " of " + stated + " samples");
    } else if (stated > 0
        && records * perRecord - stated >= Math.max(perRecord, Fields.u16(setup, 376))) {
      warnings.add(
          "the header states " + stated + " samples; surplus bytes after them are ignored");
    }

    InfoBuilder info = new InfoBuilder(file.path());
    List<Column> columns = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      int at = ELECTRODE_BYTES * i;
      String label = Fields.text(electrodes, at, 10);
      double gain =
          (double) electrodes.getFloat(at + 59) * electrodes.getFloat(at + 71) / STEPS_PER_UNIT;
      long offset = i * perRecord * type.bytes;
      Column column =
          new Column(offset, perRecord, type, gain, -electrodes.getShort(at + 47) * gain);
      boolean calibrated = gain != 0 && column.isUsable();
      if (!calibrated) {
        warnings.addFor(
            label, "the calibration is unusable, so values are as stored, with no unit");
      }
      columns.add(calibrated ? column : new Column(offset, perRecord, type, 1, 0));
      // All channels have one number type, so their ranges are as their gains.
      info.channel(
          Clues.of(label, calibrated ? Channel.MICROVOLTS : "", Fields.u16(setup, 376))
              .withRange(gain),
          samples);
      if (electrodes.get(at + 14) == 1) {
        info.lastIsBad();
      }
    }
    if (table != null) {
      addEvents(file, table, start, (long) type.bytes * count, samples, info);
    }
    Layout layout = new Layout(file, start, records, recordBytes, columns);
    String format = "Neuroscan CNT (" + 8 * type.bytes + "-bit)";
    return warnings.finish(format, List.of(layout.recording(info.build("", false))), file);
  }

  private static @Nullable Table tableAt(BinaryFile file, long address, long start)
      throws IOException {
    if (address < start || !file.holds(address, TABLE_HEAD_BYTES)) {
      return null;
    }
    ByteBuffer head = file.bytes(address, TABLE_HEAD_BYTES, "event table");
    Table table = new Table(address + TABLE_HEAD_BYTES, Fields.u8(head, 0), Fields.u32(head, 1));
    return table.type() >= 1 && table.type() <= 3 && file.holds(table.address(), table.bytes())
        ? table
        : null;
  }

  private static void addEvents(
      BinaryFile file, Table table, long start, long frameBytes, long samples, InfoBuilder info)
      throws IOException {
    Limits.events(file.path(), table.bytes() / table.eventBytes());
    ByteBuffer events = file.bytes(table.address(), table.bytes(), "event table");
    double rateHz = info.rateHz();
    long previous = 0;
    long rejectedFrom = -1;
    for (int at = 0; at + table.eventBytes() <= events.capacity(); at += table.eventBytes()) {
      long offset = Fields.u32(events, at + 4);
      // Offsets wrap around too, and show it by falling far back.
      while (previous - offset > Integer.MAX_VALUE && offset + (1L << 32) < table.address()) {
        offset += 1L << 32;
      }
      previous = offset;
      long sample = table.type() == 3 ? offset : Math.max(0, offset - start) / frameBytes;
      String label =
          label(Fields.u16(events, at), Fields.u8(events, at + 2), Fields.u8(events, at + 3));
      if (!label.isEmpty()) {
        info.event(new Event((double) sample / rateHz, 0, label));
      }
      int flag = Fields.u8(events, at + 3) >> 4;
      if (flag == PAUSED || flag == DC_CORRECTED) {
        info.gap(sample, 0);
      } else if (flag == REJECT && rejectedFrom < 0) {
        rejectedFrom = sample;
      } else if (flag == ACCEPT && rejectedFrom >= 0) {
        info.badSegment(rejectedFrom / rateHz, (sample - rejectedFrom) / rateHz, REJECTED);
        rejectedFrom = -1;
      }
    }
    if (rejectedFrom >= 0) {
      info.badSegment(rejectedFrom / rateHz, (samples - rejectedFrom) / rateHz, REJECTED);
    }
  }

  /** The low half of {@code pad} is the response pad, and the high half a reviewer's verdict. */
  private static String label(int stimulus, int keyboard, int pad) {
    if (stimulus != 0) {
      return Integer.toString(stimulus);
    }
    if ((pad & 0xF) != 0) {
      return "Keypad " + (pad & 0xF);
    }
    return switch (pad >> 4) {
      case REJECT -> "Reject";
      case ACCEPT -> "Accept";
      default -> keyboard == 0 ? "" : "Keyboard " + keyboard;
    };
  }
}
