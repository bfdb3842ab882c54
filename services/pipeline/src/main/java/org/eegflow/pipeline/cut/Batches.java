package org.eegflow.pipeline.cut;

import static org.eegflow.dsp.internal.Checks.require;

import java.util.List;
import java.util.Optional;
import org.eegflow.dsp.signal.ChannelList;
import org.eegflow.dsp.signal.ChannelType;
import org.eegflow.dsp.signal.Header;
import org.eegflow.pipeline.message.Result;
import org.eegflow.pipeline.step.StepContext;

/** How steps publish their metrics. */
public final class Batches {
  /** The unit of a number from 0 to 1. */
  public static final String SHARE = "share";

  /** Keeps a batch inside one Kafka record. */
  private static final int MOST_METRICS = 2048;

  private Batches() {}

  /** To float32, like every step's output, and with one bit pattern for NaN. */
  public static double rounded(double value) {
    return Double.isNaN(value) ? Double.NaN : (float) value;
  }

  public static void publish(List<Result.Metric> metrics, StepContext context) {
    for (int from = 0; from < metrics.size(); from += MOST_METRICS) {
      context.publish(
          new Result.Metrics(
              List.copyOf(metrics.subList(from, Math.min(metrics.size(), from + MOST_METRICS)))));
    }
  }

  /** The rows that an option names, or else the EEG ones. */
  public static int[] rows(Optional<List<String>> named, Header input) {
    int[] rows =
        named
            .map(list -> ChannelList.resolve(list, input.channels()))
            .orElseGet(() -> input.rows(channel -> channel.type() == ChannelType.EEG));
    require(rows.length > 0, "there is no EEG channel to measure; name some with channels");
    return rows;
  }
}
