package org.eegflow.gateway;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.eegflow.avro.MetricValue;
import org.eegflow.pipeline.Json;

/** What the console shows of one feed. Its size has a bound, however long the feed runs. */
final class Tile {
  private static final int MOST_TRACES = 12;
  private static final int MOST_METRICS = 32;
  private static final int MOST_CHANNELS = 512;

  private final NavigableMap<Long, String> traces = new TreeMap<>();
  private final Map<String, Latest> metrics = new LinkedHashMap<>();
  private long version;

  private record Latest(String unit, double seconds, Map<String, Double> channels) {}

  /** An event's data, and the version to ask from next time. */
  record Update(String json, long version) {}

  synchronized void add(String trace) {
    traces.put(++version, trace);
    if (traces.size() > MOST_TRACES) {
      traces.pollFirstEntry();
    }
  }

  synchronized void add(List<MetricValue> values) {
    version++;
    for (MetricValue value : values) {
      Latest latest = metrics.get(value.getMetric());
      if (latest == null ? metrics.size() < MOST_METRICS : latest.seconds() < value.getSeconds()) {
        latest = new Latest(value.getUnit(), value.getSeconds(), new LinkedHashMap<>());
        metrics.put(value.getMetric(), latest);
      }
      if (latest != null && latest.channels().size() < MOST_CHANNELS) {
        latest.channels().put(value.getChannel(), value.getValue());
      }
    }
  }

  /**
   * The latest value of every metric, and the traces that have come since a version; empty if
   * nothing has.
   */
  synchronized Optional<Update> since(long seen, String jobId) {
    if (seen == version) {
      return Optional.empty();
    }
    List<Object> latest = new ArrayList<>();
    metrics.forEach(
        (name, one) ->
            latest.add(
                Json.object(
                    "metric",
                    name,
                    "unit",
                    one.unit(),
                    "seconds",
                    one.seconds(),
                    "channels",
                    one.channels().keySet(),
                    "values",
                    one.channels().values())));
    String json =
        "{\"id\":%s,\"metrics\":%s,\"traces\":[%s]}"
            .formatted(
                Json.write(jobId),
                Json.write(latest),
                String.join(",", traces.tailMap(seen, false).values()));
    return Optional.of(new Update(json, version));
  }
}
