package org.eegflow.formats.internal.egi;

import java.io.IOException;
import org.eegflow.formats.SampleReader;

/**
 * Applies gains that lie within a percent of 1 to float32 samples with large offsets. Rounding each
 * product by itself would mostly give the stored steps back, and so lose the gain. So what one
 * sample loses goes to the next, which leaves each within one step of float32.
 */
final class Calibrated implements SampleReader {
  private final SampleReader stored;
  private final double[] gains;
  private final double[] carried;

  Calibrated(SampleReader stored, double[] gains) {
    this.stored = stored;
    this.gains = gains;
    carried = new double[gains.length];
  }

  @Override
  public int read(float[][] rows, int wanted) throws IOException {
    int count = stored.read(rows, wanted);
    for (int row = 0; row < gains.length; row++) {
      if (gains[row] != 1) {
        carried[row] = scale(rows[row], count, gains[row], carried[row]);
      }
    }
    return count;
  }

  private static double scale(float[] row, int count, double gain, double first) {
    double rest = first;
    for (int i = 0; i < count; i++) {
      double exact = row[i] * gain;
      // After a much larger value, its rest would swamp this one.
      double wanted = Math.abs(rest) <= 0x1p-24 * Math.abs(exact) ? exact + rest : exact;
      float value = (float) wanted;
      row[i] = Math.abs(value) <= Float.MAX_VALUE ? value : Float.NaN;
      rest = wanted - value;
    }
    return rest;
  }
}
