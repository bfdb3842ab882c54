package org.eegflow.dsp.repair;

import java.util.List;
import java.util.stream.IntStream;
import org.eegflow.dsp.internal.linalg.Matrices;
import org.eegflow.dsp.signal.Span;

/** A signal at about 25 points a second, which is enough for the eyes. A point is a map. */
final class Coarse {
  private static final double HOP_SECONDS = 0.04;

  /** A mean over this long cancels alpha. */
  private static final double MEAN_SECONDS = 0.1;

  /** The points to either side that belong to an event: 0.4 s. */
  static final int REACH = 10;

  private final float[][] rows;
  private final int hop;
  private final int width;
  private final int[] times;

  /** Points lie so far inside their span that all their events do. */
  Coarse(float[][] rows, double rateHz, List<Span> spans) {
    this.rows = rows;
    hop = (int) Math.max(1, Math.round(HOP_SECONDS * rateHz));
    width = (int) Math.max(1, Math.round(MEAN_SECONDS * rateHz));
    int margin = REACH * hop;
    times =
        spans.stream()
            .flatMapToInt(
                s ->
                    IntStream.iterate(
                        (int) s.start() + margin, t -> t + margin < s.end(), t -> t + hop))
            .toArray();
  }

  int sample(int point) {
    return times[point];
  }

  /** Each point's height over those 0.2 s before and after it, which a blink has. */
  double[][] peaks() {
    return filtered(new int[] {-5, 0, 5}, new double[] {-0.5, 1, -0.5});
  }

  /** The rise across each point, which a glance has. */
  double[][] steps() {
    return filtered(new int[] {-2, 2}, new double[] {-1, 1});
  }

  /** The maps around a point, less their mean. */
  double[][] around(int point) {
    double[][] courses = new double[rows.length][2 * (REACH - 2) + 1];
    for (int c = 0; c < rows.length; c++) {
      for (int k = 0; k < courses[c].length; k++) {
        courses[c][k] = mean(rows[c], times[point] + (k - REACH + 2) * hop, hop);
      }
    }
    return Matrices.transpose(Spatial.centred(courses));
  }

  private double[][] filtered(int[] lags, double[] weights) {
    double[][] points = new double[times.length][rows.length];
    for (int c = 0; c < rows.length; c++) {
      for (int i = 0; i < times.length; i++) {
        for (int k = 0; k < lags.length; k++) {
          points[i][c] += weights[k] * mean(rows[c], times[i] + lags[k] * hop, width);
        }
      }
    }
    return points;
  }

  private static double mean(float[] row, int centre, int length) {
    double sum = 0;
    for (int t = centre - length / 2; t < centre - length / 2 + length; t++) {
      sum += row[t];
    }
    return sum / length;
  }
}
