package org.eegflow.formats.internal.events;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.eegflow.formats.SampleReader;
import org.eegflow.formats.internal.Limits;

/** The places at which a channel of codes changes. */
public final class CodeChanges {
  /** More than this is noise, whatever the recording's length. */
  public static final int MOST = Limits.EVENTS / 2;

  private static final int BLOCK = 8192;

  /** The channel holds a code from {@code start} up to {@code end}. */
  public record Level(long start, long end, int code) {}

  private CodeChanges() {}

  /**
   * The levels in order, with values rounded and a missing one as 0. Empty if there are more than
   * {@link #MOST}.
   *
   * @param mask the bits that count
   */
  public static List<Level> of(SampleReader reader, int mask) throws IOException {
    List<Level> levels = new ArrayList<>();
    float[][] values = new float[1][BLOCK];
    long start = 0;
    long sample = 0;
    int held = 0;
    for (int count; (count = reader.read(values, BLOCK)) > 0; ) {
      for (int i = 0; i < count; i++, sample++) {
        int code = Math.round(values[0][i]) & mask;
        if (code != held && sample > 0) {
          levels.add(new Level(start, sample, held));
          start = sample;
        }
        held = code;
      }
      if (levels.size() > MOST) {
        return List.of();
      }
    }
    levels.add(new Level(start, sample, held));
    return levels;
  }
}
