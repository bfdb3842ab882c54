package org.eegflow.formats.internal.binary;

import java.io.IOException;
import java.util.Arrays;
import java.util.function.IntFunction;
import org.eegflow.formats.SampleReader;
import org.jspecify.annotations.Nullable;

/**
 * Samples that lie in several layouts of the same channels, one after another. Past the last, each
 * channel holds its last value.
 *
 * @param layouts gives the layout at an index when its turn comes, so that none need be kept
 */
public record Sequence(int count, IntFunction<Layout> layouts) implements StoredRecording.Passes {

  @Override
  public SampleReader start(int[] channels, long samples) {
    return new SampleReader() {
      private final float[] last = new float[channels.length];
      private @Nullable LayoutReader reader;
      private int next;
      private long remaining = samples;

      @Override
      public int read(float[][] rows, int wanted) throws IOException {
        int total = (int) Math.min(wanted, remaining);
        int done = reader == null ? 0 : reader.read(rows, 0, total);
        while (done < total && next < count) {
          Layout layout = layouts.apply(next++);
          reader = new LayoutReader(layout, channels, layout.samples());
          done += reader.read(rows, done, total - done);
        }
        for (int row = 0; row < last.length; row++) {
          last[row] = done > 0 ? rows[row][done - 1] : last[row];
          Arrays.fill(rows[row], done, total, last[row]);
        }
        remaining -= total;
        return total;
      }
    };
  }
}
