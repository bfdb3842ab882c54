package org.eegflow.formats.internal.nihonkohden;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.eegflow.formats.FormatException;
import org.eegflow.formats.internal.Limits;
import org.eegflow.formats.internal.Warnings;
import org.eegflow.formats.internal.binary.BinaryFile;
import org.eegflow.formats.internal.binary.Fields;
import org.eegflow.formats.internal.binary.Window;
import org.jspecify.annotations.Nullable;

/** Finds the waveform blocks of a Nihon Kohden .EEG file, in the classic or the extended layout. */
final class NihonKohdenBlocks {
  private static final String MARK = "\u0001TIME";
  private static final int MAX_BLOCKS = 65_535;

  /** Bounds the work for a file whose tables all point at wide blocks. */
  private static final int MAX_ELECTRODE_ENTRIES = 10_000_000;

  /**
   * One stretch of recording: frames of a word for each electrode, then a mark word.
   *
   * @param offset where its samples start
   */
  record Block(
      long offset, long frames, int rateHz, List<Integer> codes, @Nullable LocalDateTime start) {
    int frameBytes() {
      return 2 * (codes.size() + 1);
    }

    long end() {
      return offset + frames * frameBytes();
    }

    Block withFrames(long count) {
      return new Block(offset, count, rateHz, codes, start);
    }
  }

  private final BinaryFile file;
  private final Warnings warnings;
  private final boolean extended;
  private final NavigableSet<Long> addresses = new TreeSet<>();
  private List<Integer> lastCodes = List.of();
  private long electrodeEntries;

  NihonKohdenBlocks(BinaryFile file, Warnings warnings) throws IOException {
    this.file = file;
    this.warnings = warnings;
    long extension = Fields.u32(file.bytes(0x3EE, 4, "header"), 0);
    extended = extension != 0;
    if (extended) {
      warnings.add(
          "the extended (EEG-1200A) layout is read from descriptions and is unconfirmed on vendor"
              + " files; compare with an EDF export");
      listExtended(extension);
    } else {
      listClassic();
    }
    if (addresses.isEmpty()) {
      throw file.damaged("it lists no waveform block");
    }
  }

  /**
   * The blocks, with neighbours that share their electrodes and rate in one list.
   *
   * @param search whether to look through the samples of the extended layout for unlisted blocks
   */
  List<List<Block>> runs(boolean search) throws IOException {
    List<List<Block>> runs = new ArrayList<>();
    Block last = null;
    for (Long address = addresses.first(); address != null; address = addresses.higher(address)) {
      Block block;
      try {
        block = fitted(extended ? extendedAt(address) : classicAt(address), address, search);
      } catch (FormatException e) {
        if (last == null || file.size() - address > headerBytes(last)) {
          throw e;
        }
        warnings.addUnfinished("the file is truncated: its last blocks are missing");
        break;
      }
      if (block.frames() > 0) {
        if (last == null
            || last.rateHz() != block.rateHz()
            || !last.codes().equals(block.codes())) {
          runs.add(new ArrayList<>());
        }
        runs.get(runs.size() - 1).add(block);
        last = block;
      }
    }
    if (last == null) {
      throw file.damaged("it is truncated or holds no samples");
    }
    long surplus = file.size() - last.end();
    if (surplus >= (long) last.rateHz() * last.frameBytes()) {
      warnings.add(surplus + " surplus bytes after the last block are ignored");
    }
    return runs;
  }

  /** The most that the header of a block like this one takes. */
  private static long headerBytes(Block block) {
    return 128 + 10L * block.codes().size();
  }

  private void listClassic() throws IOException {
    int controls = Fields.u8(file.bytes(0x91, 1, "header"), 0);
    ByteBuffer table = file.bytes(0x92, 20L * controls, "header");
    for (int i = 0; i < controls; i++) {
      long control = Fields.u32(table, 20 * i);
      if (i > 0 && control >= file.size()) {
        add(control); // reported as truncation once the blocks before it are read
        continue;
      }
      int count = Fields.u8(file.bytes(control + 17, 1, "control block"), 0);
      ByteBuffer entries = file.bytes(control + 18, 20L * count, "control block");
      for (int j = 0; j < count; j++) {
        add(Fields.u32(entries, 20 * j));
      }
    }
  }

  private void listExtended(long extension) throws IOException {
    long control = Fields.u32(file.bytes(extension + 18, 4, "extended header"), 0);
    int count = Fields.u16(file.bytes(control + 17, 2, "control block"), 0);
    ByteBuffer entries = file.bytes(control + 20, 24L * count, "control block");
    for (int i = 0; i < count; i++) {
      add(entries.getLong(24 * i));
    }
  }

  private void add(long address) throws FormatException {
    if (address <= 0 || (addresses.add(address) && addresses.size() > MAX_BLOCKS)) {
      throw file.damaged("its list of blocks is wrong or exceeds the limit of " + MAX_BLOCKS);
    }
  }

  private Block classicAt(long address) throws IOException {
    ByteBuffer head = head(address, 39);
    int rateHz = Fields.u16(head, 26) & 0x3FFF;
    String digits = HexFormat.of().formatHex(Fields.copy(head, 20, 6));
    return block(
        address + 39, Fields.u8(head, 38), rateHz, Fields.u32(head, 28), shortStamp(digits));
  }

  /** The time in {@code YYMMDDhhmmss}; null if there is none. */
  static @Nullable LocalDateTime shortStamp(String digits) {
    return Fields.stamp((digits.compareTo("85") >= 0 ? "19" : "20") + digits);
  }

  private Block extendedAt(long address) throws IOException {
    ByteBuffer head = head(address, 62);
    long countAt = address + 62 + Fields.u16(head, 60);
    return block(
        countAt + 4,
        Fields.u32(file.bytes(countAt, 4, "waveform block"), 0),
        Fields.u32(head, 40),
        head.getLong(44),
        Fields.stamp(Fields.text(head, 20, 20)));
  }

  private ByteBuffer head(long address, int length) throws IOException {
    ByteBuffer head = file.bytes(address, length, "waveform block");
    if (!isMark(Fields.copy(head, 0, MARK.length()), 0)) {
      throw file.damaged("a waveform block is not where its table says");
    }
    return head;
  }

  private Block block(
      long entriesAt, long stated, long rateHz, long tenths, @Nullable LocalDateTime start)
      throws IOException {
    int count = Limits.channels(file.path(), stated);
    Limits.rate(file.path(), (double) rateHz);
    electrodeEntries += count;
    if (count == 0 || tenths < 0 || tenths > 1L << 36 || electrodeEntries > MAX_ELECTRODE_ENTRIES) {
      throw file.damaged("a waveform block has no usable number of channels or length");
    }
    ByteBuffer entries = file.bytes(entriesAt, 10L * count, "list of electrodes");
    List<Integer> codes =
        IntStream.range(0, count)
            .mapToObj(i -> extended ? Fields.u16(entries, 10 * i) : Fields.u8(entries, 10 * i))
            .toList();
    lastCodes = codes.equals(lastCodes) ? lastCodes : codes; // one copy for all alike blocks
    return new Block(entriesAt + 10L * count, tenths * rateHz / 10, (int) rateHz, lastCodes, start);
  }

  /**
   * Ends a block at the next one or at the end of the file, and lists any block that follows it.
   */
  private Block fitted(Block stated, long address, boolean search) throws IOException {
    Long next = addresses.higher(address);
    long room = Math.min(file.size(), next == null ? Long.MAX_VALUE : next) - stated.offset();
    long held = Math.max(0, room) / stated.frameBytes();
    Block block = stated.withFrames(stated.frames() == 0 ? held : Math.min(held, stated.frames()));
    boolean amid = search && (extended || stated.frames() == 0);
    Window window = new Window(file, amid ? Window.BULK_BYTES : 0);
    for (long frame = amid ? 0 : block.frames(); frame <= block.frames(); frame++) {
      long offset = block.withFrames(frame).end();
      if (file.holds(offset, MARK.length())) {
        int at = window.load(offset, MARK.length());
        if (isMark(window.bytes(), at)) {
          add(offset);
          return block.withFrames(frame);
        }
      }
    }
    if (stated.frames() > held) {
      warnings.addUnfinished(
          "the file is truncated: a block is shorter than stated, and what it holds is read");
    } else if (stated.frames() == 0 && held > 0) {
      warnings.add("a block states no length; the file's size gives it");
    }
    return block;
  }

  private static boolean isMark(byte[] bytes, int at) {
    return bytes[at] == 1
        && new String(bytes, at, MARK.length(), StandardCharsets.ISO_8859_1).equals(MARK);
  }
}
