package org.eegflow.ingestion;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.List;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.pipeline.Json;
import org.eegflow.pipeline.message.Result;

/** A coarse copy of an interval of a live feed, for the console to draw. */
final class LiveTrace {
  private static final int MOST_CHANNELS = 32;
  private static final int MOST_POINTS = 1024;

  private final List<Object> traces = new ArrayList<>();
  private final int channels;
  private final int points;
  private final double seconds;
  private int seen;

  LiveTrace(int channels, int samples, double rateHz, int pointsPerSecond) {
    this.channels = channels;
    seconds = samples / rateHz;
    points =
        (int)
            Math.max(
                1, Math.min(Math.min(samples, MOST_POINTS), Math.round(seconds * pointsPerSecond)));
  }

  /**
   * Takes each channel in turn, and keeps an even spread of them. A point is the mean of its
   * samples.
   */
  void add(Channel channel, float[] piece) {
    if (seen++ * MOST_CHANNELS / Math.max(MOST_CHANNELS, channels) < traces.size()) {
      return;
    }
    double[] values = new double[points];
    for (int point = 0; point < points; point++) {
      int from = (int) ((long) point * piece.length / points);
      int to = (int) ((point + 1L) * piece.length / points);
      double sum = 0;
      for (int t = from; t < to; t++) {
        sum += piece[t];
      }
      values[point] = Math.rint(10 * sum / (to - from)) / 10;
    }
    traces.add(Json.object("label", channel.label(), "unit", channel.unit(), "values", values));
  }

  Result toResult(double endSeconds) {
    Object tree = Json.object("onset", endSeconds - seconds, "duration", seconds, "traces", traces);
    return new Result.Attachment(Result.Attachment.LIVE_TRACE, Json.write(tree).getBytes(UTF_8));
  }
}
