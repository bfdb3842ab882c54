package org.eegflow.ingestion;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.eegflow.dsp.filter.Resampler;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Span;
import org.eegflow.formats.Recording;
import org.eegflow.formats.RecordingInfo;
import org.eegflow.formats.SampleReader;
import org.eegflow.formats.StoredChannel;
import org.eegflow.pipeline.message.Chunk;
import org.eegflow.pipeline.message.Message;
import org.eegflow.pipeline.state.JobState;
import org.eegflow.pipeline.state.SampleBuffer;
import org.eegflow.pipeline.state.StateStore;
import org.jspecify.annotations.Nullable;

/** Reads a recording as messages at its main rate, resampling the channels that have another. */
public final class ChunkReader implements Closeable {
  private final Header header;
  private final List<Group> groups = new ArrayList<>();

  /** Where the current stretch lies. */
  private final Iterator<Span> stretches;

  private Span stretch;
  private int gapsPassed;
  private long position;

  public ChunkReader(Recording recording, Header header) throws IOException {
    this.header = header;
    stretches = header.timeline().stretches().iterator();
    stretch = stretches.next();
    List<StoredChannel> stored = recording.info().channels();
    Map<Double, List<Integer>> byRate =
        IntStream.range(0, stored.size())
            .boxed()
            .collect(
                Collectors.groupingBy(
                    row -> stored.get(row).rateHz(), TreeMap::new, Collectors.toList()));
    for (List<Integer> rows : byRate.values()) {
      SampleReader reader = recording.read(rows.stream().mapToInt(Integer::intValue).toArray());
      StoredChannel first = stored.get(rows.get(0));
      groups.add(
          hasMainRate(recording.info(), first)
              ? new Group(reader, rows)
              : new OtherRate(reader, rows, first));
    }
  }

  static boolean hasMainRate(RecordingInfo info, StoredChannel channel) {
    return Double.compare(channel.rateHz(), info.header().rateHz()) == 0;
  }

  /** The next chunk or break, or null after the last. */
  public @Nullable Message next() throws IOException {
    if (position == stretch.end()) {
      if (!stretches.hasNext()) {
        return null;
      }
      stretch = stretches.next();
      return new Message.Break(header.gaps().get(gapsPassed++));
    }
    float[][] rows = new float[header.channels().size()][];
    int count = (int) Math.min(Chunk.fullLength(rows.length), stretch.end() - position);
    for (Group group : groups) {
      float[][] part = group.read(count);
      for (int i = 0; i < part.length; i++) {
        rows[group.rows.get(i)] = part[i];
      }
    }
    position += count;
    return new Chunk(position - count, rows);
  }

  @Override
  public void close() throws IOException {
    for (Group group : groups) {
      group.reader.close();
    }
  }

  /** Channels that share a rate. */
  private static class Group {
    final SampleReader reader;
    final List<Integer> rows;

    Group(SampleReader reader, List<Integer> rows) {
      this.reader = reader;
      this.rows = rows;
    }

    float[][] read(int count) throws IOException {
      float[][] samples = new float[rows.size()][count];
      if (reader.read(samples, count) != count) {
        throw new IOException("the file ended early; it may have changed while it was read");
      }
      return samples;
    }
  }

  private final class OtherRate extends Group {
    private final StoredChannel stored;
    private final Resampler resampler;
    private final SampleBuffer buffer =
        new JobState(StateStore.NONE).of("reader").buffer("samples");

    OtherRate(SampleReader reader, List<Integer> rows, StoredChannel stored) {
      super(reader, rows);
      this.stored = stored;
      resampler = Resampler.between(stored.rateHz(), header.rateHz());
    }

    @Override
    float[][] read(int count) throws IOException {
      Span signal = new Span(ownSample(stretch.start()), ownSample(stretch.end()));
      Span part = new Span(position - stretch.start(), position - stretch.start() + count);
      Span needed = resampler.inputFor(part);
      long end = Math.min(signal.end(), signal.start() + needed.end());
      if (end > buffer.end()) {
        buffer.append(new Chunk(buffer.end(), super.read(Math.toIntExact(end - buffer.end()))));
      }
      buffer.discardBefore(signal.start() + needed.start());
      float[][] out = new float[rows.size()][];
      for (int i = 0; i < out.length; i++) {
        // Interpolating a slow reading, such as a temperature or a code, would invent ripples.
        out[i] =
            header.channels().get(rows.get(i)).type().isBiopotential()
                ? resampler.resample(buffer, i, signal, part, Resampler.Padding.EDGE)
                : resampler.hold(buffer, i, signal, part);
      }
      return out;
    }

    private long ownSample(long sample) {
      return sample == header.samples()
          ? stored.samples()
          : Math.min(stored.samples(), Math.round(sample * stored.rateHz() / header.rateHz()));
    }
  }
}
