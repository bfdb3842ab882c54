package org.eegflow.formats.internal.fif;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.eegflow.formats.FormatException;
import org.eegflow.formats.internal.binary.Layout;
import org.eegflow.formats.internal.binary.SampleType;

/** Where the samples of a FIF recording lie, over all its parts. */
final class FifSamples {
  private static final Map<Integer, SampleType> TYPES =
      Map.of(
          Fif.INT16,
          SampleType.INT16_BIG_ENDIAN,
          Fif.PACKED_INT16,
          SampleType.INT16_BIG_ENDIAN,
          Fif.INT32,
          SampleType.INT32_BIG_ENDIAN,
          Fif.FLOAT32,
          SampleType.FLOAT32_BIG_ENDIAN,
          Fif.FLOAT64,
          SampleType.FLOAT64_BIG_ENDIAN);

  final List<Layout> layouts = new ArrayList<>();

  /** By the samples before it, how many a skip leaves out. */
  final Map<Long, Long> skips = new TreeMap<>();

  /** The number of the first stored sample since the measurement began. */
  long first;

  long samples;

  /** The number that the next sample would have. */
  private long next;

  void add(FifTags part, FifChannels channels) throws IOException {
    double[] gains = channels.gains().stream().mapToDouble(Double::doubleValue).toArray();
    List<Layout.Block> blocks = new ArrayList<>();
    SampleType stored = null;
    long number = next;
    long skippedBuffers = 0;
    for (FifTags.Tag tag : part.raw) {
      if (tag.kind() == Fif.FIRST_SAMPLE) {
        number = (long) part.number(tag);
      } else if (tag.kind() == Fif.SKIPPED_BUFFERS) {
        skippedBuffers = Math.max(0, (int) part.number(tag));
      } else if (tag.kind() == Fif.BUFFER) {
        SampleType type = TYPES.get(tag.type());
        if (type == null || (stored != null && type != stored)) {
          throw new FormatException(
              part.file.path(),
              "holds samples that are complex or of several types; save them as real numbers of one type");
        }
        stored = type;
        int frames = tag.size() / (gains.length * type.bytes);
        if (tag.size() % (gains.length * type.bytes) != 0
            && tag.offset() + tag.size() < part.file.size()) {
          throw part.file.damaged("a buffer does not fit its channels");
        }
        // A skip counts buffers of the size of the one that follows it.
        begin(number + skippedBuffers * frames);
        blocks.add(new Layout.Block(tag.offset(), frames));
        samples += frames;
        next += frames;
        number = next;
        skippedBuffers = 0;
      }
    }
    if (stored != null) {
      layouts.add(Layout.ofFrames(part.file, blocks, stored, gains));
    }
  }

  private void begin(long number) {
    if (samples == 0) {
      first = number;
    } else if (number != next) {
      skips.put(samples, number - next);
    }
    next = number;
  }
}
