package org.eegflow.formats.internal.egi;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.eegflow.formats.FormatException;
import org.eegflow.formats.internal.FileNames;
import org.eegflow.formats.internal.Limits;
import org.eegflow.formats.internal.Warnings;
import org.eegflow.formats.internal.binary.BinaryFile;
import org.eegflow.formats.internal.binary.Column;
import org.eegflow.formats.internal.binary.Layout;
import org.eegflow.formats.internal.binary.SampleType;
import org.eegflow.formats.internal.binary.Sequence;
import org.eegflow.formats.internal.binary.StoredRecording;

/** One {@code signalN.bin} of an MFF: blocks, in each of which whole channels follow each other. */
final class MffSignal {
  private static final int FIXED_BYTES = 16;
  private static final int KEEPS_HEADER = 0;
  private static final int HAS_HEADER = 1;

  /** Blocks of one size that lie end to end. */
  private record Run(long offset, long blocks, int headerBytes, int samples) {}

  private final BinaryFile file;
  private final List<Run> runs = new ArrayList<>();

  /** By a run's first block, from 0: its index. */
  private final NavigableMap<Long, Integer> runAtBlock = new TreeMap<>();

  private final List<Long> samplesBeforeRun = new ArrayList<>();
  private int channels;
  private int rateHz;
  private int blockSamples;
  private long blocks;
  private long samples;

  MffSignal(BinaryFile file, Warnings warnings) throws IOException {
    this.file = file;
    long offset = 0;
    while (offset < file.size()) {
      int headerBytes = header(offset);
      long bytes = headerBytes + 4L * channels * blockSamples;
      if (headerBytes == 0 || !file.holds(offset, bytes)) {
        warnings.addUnfinished(
            FileNames.name(file.path()) + " is truncated; its last, partial block is left out");
        break;
      }
      add(offset, headerBytes);
      offset += bytes;
    }
    if (samples == 0) {
      throw file.damaged("it is truncated, with no whole block of samples");
    }
  }

  int channels() {
    return channels;
  }

  int rateHz() {
    return rateHz;
  }

  long blocks() {
    return blocks;
  }

  long samples() {
    return samples;
  }

  /** The samples in the first so many blocks. */
  long samplesIn(long count) {
    Map.Entry<Long, Integer> run = runAtBlock.floorEntry(count);
    return run == null
        ? 0
        : Math.min(
            samples,
            samplesBeforeRun.get(run.getValue())
                + (Math.min(count, blocks) - run.getKey()) * runs.get(run.getValue()).samples());
  }

  /** The channels, each times its gain. */
  StoredRecording.Passes scaled(double[] gains) {
    return (wanted, length) ->
        new Calibrated(
            stored().start(wanted, length),
            Arrays.stream(wanted).mapToDouble(i -> gains[i]).toArray());
  }

  private Sequence stored() {
    return new Sequence(
        runs.size(),
        index -> {
          Run run = runs.get(index);
          List<Column> columns =
              IntStream.range(0, channels)
                  .mapToObj(
                      i ->
                          new Column(
                              run.headerBytes() + 4L * i * run.samples(),
                              run.samples(),
                              SampleType.FLOAT32,
                              1,
                              0))
                  .toList();
          return new Layout(
              file,
              run.offset(),
              run.blocks(),
              run.headerBytes() + 4L * channels * run.samples(),
              columns);
        });
  }

  /** Reads the header of the block at a place, and gives its size; 0 if the file ends first. */
  private int header(long offset) throws IOException {
    if (!file.holds(offset, 4)) {
      return 0;
    }
    int flag = file.bytes(offset, 4, "block").getInt();
    if (flag == KEEPS_HEADER && channels > 0) {
      return 4;
    } else if (flag != HAS_HEADER) {
      throw file.damaged("a block does not start where the one before it ends");
    } else if (!file.holds(offset, FIXED_BYTES)) {
      return 0;
    }
    ByteBuffer fixed = file.bytes(offset, FIXED_BYTES, "block");
    int count = Limits.channels(file.path(), fixed.getInt(12));
    int dataBytes = fixed.getInt(8);
    if (count == 0
        || fixed.getInt(4) < FIXED_BYTES + 8 * count
        || dataBytes <= 0
        || dataBytes % (4 * count) != 0) {
      throw file.damaged("a block's sizes do not fit its channels");
    } else if (!file.holds(offset, fixed.getInt(4))) {
      return 0;
    }
    ByteBuffer lists = file.bytes(offset + FIXED_BYTES, 8L * count, "block");
    int rate = lists.getInt(4 * count) >>> 8;
    for (int i = 0; i < count; i++) {
      if (lists.getInt(4 * i) != i * (dataBytes / count)
          || lists.getInt(4 * (count + i)) != (rate << 8 | Float.SIZE)) {
        throw new FormatException(
            file.path(),
            "is damaged, or has channels of several rates or not of 32 bits; export it as EDF");
      }
    }
    if (channels > 0 && (count != channels || rate != rateHz)) {
      throw new FormatException(
          file.path(), "changes its channels or rate between blocks; export each part by itself");
    }
    channels = count;
    rateHz = (int) Limits.rate(file.path(), rate);
    blockSamples = dataBytes / count / 4;
    return fixed.getInt(4);
  }

  private void add(long offset, int headerBytes) {
    Run last = runs.isEmpty() ? null : runs.get(runs.size() - 1);
    if (last != null && last.headerBytes() == headerBytes && last.samples() == blockSamples) {
      runs.set(
          runs.size() - 1, new Run(last.offset(), last.blocks() + 1, headerBytes, blockSamples));
    } else {
      runAtBlock.put(blocks, runs.size());
      samplesBeforeRun.add(samples);
      runs.add(new Run(offset, 1, headerBytes, blockSamples));
    }
    blocks++;
    samples += blockSamples;
  }
}
