package org.eegflow.ingestion;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.eegflow.dsp.signal.BadSegment;
import org.eegflow.dsp.signal.ChannelType;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Span;
import org.eegflow.dsp.signal.Timeline;
import org.eegflow.formats.Recording;
import org.eegflow.formats.RecordingInfo;
import org.eegflow.formats.SampleReader;
import org.eegflow.pipeline.cut.BadTime;

/** Marks the stretches of a file in which no EEG channel holds a signal. */
final class Dropouts {
  /** Even a suppressed brain, coarsely stored, moves some channel by a step within a second. */
  private static final double SHORTEST_SECONDS = 1;

  private static final int BLOCK_VALUES = 1 << 14;

  private Dropouts() {}

  /** The header with a bad segment wherever every good EEG channel stands still or is missing. */
  static Header marked(Recording recording, Header header) throws IOException {
    RecordingInfo info = recording.info();
    int[] rows =
        Arrays.stream(
                header.rows(channel -> channel.type() == ChannelType.EEG && !header.isBad(channel)))
            .filter(row -> ChunkReader.hasMainRate(info, info.channels().get(row)))
            .toArray();
    // One channel clears most files, at a fraction of the cost.
    if (!header.hasRate() || rows.length == 0 || still(recording, header, rows[0]).isEmpty()) {
      return header;
    }
    Timeline timeline = header.timeline();
    BadTime known = new BadTime(header);
    List<BadSegment> bad = new ArrayList<>(header.badSegments());
    for (Span span : still(recording, header, rows)) {
      if (known.share(span) < 1) {
        double onset = timeline.secondsAt(span.start());
        bad.add(
            new BadSegment(
                onset,
                timeline.secondsAt(span.end() - 1) + 1 / header.rateHz() - onset,
                BadTime.DROPOUT));
      }
    }
    bad.sort(Comparator.comparingDouble(BadSegment::onset));
    return header.edit().badSegments(bad).build();
  }

  private static List<Span> still(Recording recording, Header header, int... rows)
      throws IOException {
    double shortest = Math.max(SHORTEST_SECONDS * header.rateHz(), 2);
    List<Span> spans = new ArrayList<>();
    float[][] block = new float[rows.length][Math.max(1, BLOCK_VALUES / rows.length)];
    int[] held = new int[rows.length];
    long start = 0;
    long sample = 0;
    try (SampleReader reader = recording.read(rows)) {
      for (int count; (count = reader.read(block, block[0].length)) > 0; ) {
        for (int i = 0; i < count; i++, sample++) {
          if (moves(block, i, held)) {
            if (sample - start >= shortest) {
              spans.add(new Span(start, sample));
            }
            start = sample;
          }
        }
      }
    }
    if (sample - start >= shortest) {
      spans.add(new Span(start, sample));
    }
    return spans;
  }

  /** Compares bits, so that NaN equals NaN. */
  private static boolean moves(float[][] block, int index, int[] held) {
    boolean moves = false;
    for (int row = 0; row < held.length; row++) {
      int bits = Float.floatToIntBits(block[row][index] + 0f);
      moves |= bits != held[row];
      held[row] = bits;
    }
    return moves;
  }
}
