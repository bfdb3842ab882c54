package org.eegflow.formats.internal.fif;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eegflow.formats.internal.FileNames;
import org.eegflow.formats.internal.Limits;
import org.eegflow.formats.internal.NumberType;
import org.eegflow.formats.internal.binary.BinaryFile;
import org.eegflow.formats.internal.binary.Fields;

/** Walks the tags of one FIF file, and keeps the places of those that are read. */
final class FifTags {
  private static final int DEEPEST = 64;
  private static final int OUTSIDE = 0;
  private static final Set<Integer> RAW_BLOCKS = Set.of(Fif.RAW, Fif.CONTINUOUS, Fif.SHIELDED_RAW);

  /** No tag of another block is ever loaded; patient data lie in such a one. */
  private static final Set<Integer> READ_BLOCKS =
      Set.of(
          OUTSIDE,
          Fif.MEASUREMENT,
          Fif.INFO,
          Fif.CHANNEL_INFO,
          Fif.BAD_CHANNELS,
          Fif.ANNOTATIONS,
          Fif.LINK);

  /** The data are {@code size} bytes at {@code offset}. */
  record Tag(int kind, int type, long offset, int size) {}

  final BinaryFile file;

  /** The tags of the raw blocks, in order. The last may be cut. */
  final List<Tag> raw = new ArrayList<>();

  final Set<Integer> blocks = new HashSet<>();
  final boolean whole;
  private final Map<Integer, List<Tag>> byBlock = new HashMap<>();

  FifTags(BinaryFile file) throws IOException {
    this.file = file;
    Deque<Integer> open = new ArrayDeque<>(List.of(OUTSIDE));
    long offset = 0;
    boolean cut = false;
    // An edited file may link backwards, but cannot have more tags than fit in it.
    for (long left = file.size() / Fif.TAG_BYTES;
        !cut && file.holds(offset, Fif.TAG_BYTES);
        left--) {
      ByteBuffer head = file.bytes(offset, Fif.TAG_BYTES, "tag").order(ByteOrder.BIG_ENDIAN);
      long data = offset + Fif.TAG_BYTES;
      if (head.getInt(8) < 0 || left == 0 || open.size() > DEEPEST) {
        throw file.damaged("its tags do not follow one another");
      }
      cut = !file.holds(data, head.getInt(8));
      Tag tag =
          new Tag(
              head.getInt(0),
              head.getInt(4),
              data,
              (int) Math.min(head.getInt(8), file.size() - data));
      if (!cut || tag.kind() == Fif.BUFFER) {
        note(tag, open);
      }
      offset = head.getInt(12) == Fif.FOLLOWS ? data + tag.size() : head.getInt(12);
    }
    whole = !cut && open.size() == 1 && !blocks.isEmpty();
  }

  private void note(Tag tag, Deque<Integer> open) throws IOException {
    if (tag.kind() == Fif.BLOCK_START) {
      open.push((int) number(tag));
      blocks.add(open.getFirst());
    } else if (tag.kind() == Fif.BLOCK_END && open.size() > 1) {
      open.pop();
    } else if (RAW_BLOCKS.contains(open.getFirst())) {
      raw.add(tag);
    } else if (READ_BLOCKS.contains(open.getFirst())) {
      byBlock.computeIfAbsent(open.getFirst(), block -> new ArrayList<>()).add(tag);
    }
  }

  List<Tag> all(int block, int kind) {
    return byBlock.getOrDefault(block, List.of()).stream()
        .filter(tag -> tag.kind() == kind)
        .toList();
  }

  /** The numbers of the first such tag; none without one. */
  double[] numbers(int block, int kind) throws IOException {
    List<Tag> tags = all(block, kind);
    return tags.isEmpty() ? new double[0] : numbers(tags.get(0));
  }

  /** NaN without such a tag. */
  double number(int block, int kind) throws IOException {
    List<Tag> tags = all(block, kind);
    return tags.isEmpty() ? Double.NaN : number(tags.get(0));
  }

  double number(Tag tag) throws IOException {
    double[] numbers = numbers(tag);
    return numbers.length == 0 ? Double.NaN : numbers[0];
  }

  /** The list in the first such tag. */
  List<String> texts(int block, int kind) throws IOException {
    List<Tag> tags = all(block, kind);
    return tags.isEmpty()
        ? List.of()
        : Stream.of(text(tags.get(0)).split(":", -1))
            .map(text -> text.replace(Fif.COLON, ":"))
            .toList();
  }

  String text(Tag tag) throws IOException {
    return tag.type() == Fif.STRING ? Fields.text(bytes(tag), 0, tag.size()) : "";
  }

  /** Seconds and microseconds in UTC: the measurement's date or, as in MNE, that of its id. */
  double[] date() throws IOException {
    double[] date = numbers(Fif.INFO, Fif.DATE);
    int[][] ids = {
      {Fif.INFO, Fif.PARENT_ID},
      {Fif.INFO, Fif.BLOCK_ID},
      {Fif.MEASUREMENT, Fif.BLOCK_ID},
      {Fif.MEASUREMENT, Fif.PARENT_ID},
      {OUTSIDE, Fif.FILE_ID}
    };
    for (int i = 0; i < ids.length && date.length == 0; i++) {
      // A version and a machine come first.
      date = Arrays.stream(numbers(ids[i][0], ids[i][1])).skip(3).toArray();
    }
    return date;
  }

  /** The name of the part that has this role, if the file names one. */
  Optional<String> linked(int role) throws IOException {
    boolean wanted = false;
    for (Tag tag : byBlock.getOrDefault(Fif.LINK, List.of())) {
      if (tag.kind() == Fif.LINK_ROLE) {
        wanted = number(tag) == role;
      } else if (wanted && tag.kind() == Fif.LINK_NAME) {
        return Optional.of(FileNames.lastPart(text(tag)));
      }
    }
    return Optional.empty();
  }

  ByteBuffer bytes(Tag tag) throws IOException {
    return file.bytes(tag.offset(), tag.size(), "tag").order(ByteOrder.BIG_ENDIAN);
  }

  private double[] numbers(Tag tag) throws IOException {
    NumberType type =
        switch (tag.type()) {
          case Fif.INT32, Fif.ID_STRUCT -> NumberType.INT32;
          case Fif.FLOAT32 -> NumberType.FLOAT32;
          case Fif.FLOAT64 -> NumberType.FLOAT64;
          default -> throw file.damaged("a tag that should hold numbers does not");
        };
    Limits.events(file.path(), tag.size() / type.bytes());
    ByteBuffer bytes = bytes(tag);
    return IntStream.range(0, tag.size() / type.bytes())
        .mapToDouble(i -> type.get(bytes, i))
        .toArray();
  }
}
