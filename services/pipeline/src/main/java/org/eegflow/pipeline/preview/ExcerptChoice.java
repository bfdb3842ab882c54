package org.eegflow.pipeline.preview;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.ChannelType;
import org.eegflow.dsp.signal.Position;

/** Picks the raw excerpts in which a person best sees what processing did. */
final class ExcerptChoice {
  /** The largest swings over the eyes; the largest everywhere; the median of the rest. */
  static final List<String> KINDS = List.of("frontal", "disturbed", "typical");

  /** 0.2 s of an outline: a blink rises in that time, and drift hardly does. */
  private static final int SWING_POINTS = 16;

  /** The Fp and AF rows lie further forward than this. */
  private static final double FRONT = 0.8;

  private ExcerptChoice() {}

  /** An excerpt's index for each of {@link #KINDS}, or -1. */
  static int[] of(List<float[][]> outlines, List<Channel> channels) {
    int[] front =
        IntStream.range(0, channels.size()).filter(row -> isFrontal(channels.get(row))).toArray();
    double[] overall = new double[outlines.size()];
    double[] frontal = new double[outlines.size()];
    for (int i = 0; i < overall.length; i++) {
      double[] swings = Arrays.stream(outlines.get(i)).mapToDouble(ExcerptChoice::swing).toArray();
      Arrays.sort(swings);
      overall[i] = swings[swings.length / 2];
      for (int row : front) {
        frontal[i] += excess(outlines.get(i)[row], overall[i]);
      }
    }
    List<Integer> left = new ArrayList<>(IntStream.range(0, overall.length).boxed().toList());
    left.sort(Comparator.comparingDouble(i -> overall[i]));
    int[] chosen = {-1, -1, -1};
    if (front.length > 0 && left.size() > 2) {
      chosen[0] = Collections.max(left, Comparator.comparingDouble(i -> frontal[i]));
      left.remove(Integer.valueOf(chosen[0]));
    }
    if (left.size() > 1) {
      chosen[1] = left.remove(left.size() - 1);
    }
    if (!left.isEmpty()) {
      chosen[2] = left.get(left.size() / 2);
    }
    return chosen;
  }

  private static boolean isFrontal(Channel channel) {
    Position at = channel.position();
    return channel.type() == ChannelType.EOG || (at != null && at.y() > FRONT);
  }

  /** Sums what each second's swing exceeds a level by, except at the ends, which cut blinks off. */
  private static double excess(float[] points, double level) {
    double sum = 0;
    for (int second = 1; second < 9; second++) {
      float[] part =
          Arrays.copyOfRange(
              points, second * points.length / 10, (second + 1) * points.length / 10);
      sum += Math.max(0, swing(part) - level);
    }
    return sum;
  }

  private static double swing(float[] points) {
    double most = 0;
    for (int i = SWING_POINTS; i < points.length; i++) {
      double change = Math.abs(points[i] - points[i - SWING_POINTS]);
      most = Double.isFinite(change) && change > most ? change : most;
    }
    return most;
  }
}
