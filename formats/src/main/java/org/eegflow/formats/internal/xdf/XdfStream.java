package org.eegflow.formats.internal.xdf;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.eegflow.formats.FormatException;
import org.eegflow.formats.internal.Limits;
import org.eegflow.formats.internal.Warnings;
import org.eegflow.formats.internal.binary.BinaryFile;
import org.eegflow.formats.internal.binary.SampleType;
import org.eegflow.formats.internal.channels.ChannelTypes;
import org.eegflow.formats.internal.channels.Clues;
import org.eegflow.formats.internal.text.Xml;
import org.jspecify.annotations.Nullable;

/** One stream of an XDF file: what its header says, and where its samples lie. */
final class XdfStream {
  private static final Map<String, SampleType> TYPES =
      Map.of(
          "int8",
          SampleType.INT8,
          "int16",
          SampleType.INT16,
          "int32",
          SampleType.INT32,
          "int64",
          SampleType.INT64,
          "float32",
          SampleType.FLOAT32,
          "double64",
          SampleType.FLOAT64);

  /** Samples from {@code start} up to {@code end} in the file. */
  record Chunk(long start, long end, long samples) {}

  final String name;
  final int channels;
  final double rateHz;

  /** Null for a stream of texts. */
  final @Nullable SampleType type;

  final List<Chunk> chunks = new ArrayList<>();
  final ClockOffsets offsets = new ClockOffsets();
  private final String content;
  private final List<Xml> described;

  /** Of the free description it reads only the channels. */
  XdfStream(BinaryFile file, Xml info) throws FormatException {
    name = info.text("name");
    content = info.text("type");
    channels = Limits.channels(file.path(), (long) info.number("channel_count"));
    rateHz = info.number("nominal_srate");
    type = TYPES.get(info.text("channel_format"));
    if (channels == 0
        || !(rateHz >= 0)
        || (type == null && !info.text("channel_format").equals("string"))) {
      throw file.damaged("a stream's header gives no usable channels, rate or format");
    }
    described = info.all("desc", "channels", "channel");
  }

  long samples() {
    return chunks.stream().mapToLong(Chunk::samples).sum();
  }

  boolean isSignal() {
    return type != null && rateHz > 0 && !chunks.isEmpty();
  }

  /** Texts, or single numbers that come when something happens. */
  boolean isMarkers() {
    return type == null || (rateHz == 0 && (channels == 1 || ChannelTypes.isTrigger(content)));
  }

  /** A channel's own type outranks its stream's. */
  List<Clues> clues(Warnings warnings) {
    boolean named = described.size() == channels;
    if (!named && !described.isEmpty()) {
      warnings.add(
          "a stream describes "
              + described.size()
              + " of its "
              + channels
              + " channels, so they are numbered");
    }
    List<Clues> clues = new ArrayList<>();
    for (int i = 0; i < channels; i++) {
      Xml channel = named ? described.get(i) : null;
      Clues.Stated own =
          channel == null ? null : Clues.Stated.of(channel.text("type"), "the channel's type");
      clues.add(
          Clues.of(
                  channel == null ? "" : channel.text("label"),
                  channel == null ? "" : channel.text("unit"),
                  rateHz)
              .withStated(own == null ? Clues.Stated.of(content, "the stream's type") : own));
    }
    return clues;
  }
}
