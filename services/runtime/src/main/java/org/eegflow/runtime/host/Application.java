package org.eegflow.runtime.host;

import java.util.Map;
import java.util.Optional;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.MetricName;

/** One member of one consumer group. It recovers from faults by itself until it is closed. */
public interface Application extends AutoCloseable {

  /** Its consumer group. */
  String name();

  void start();

  /** Why it cannot work just now, in a few words that name no recording. */
  Optional<String> obstacle();

  /** Whether it has joined its group and can work. */
  default boolean isReady() {
    return obstacle().isEmpty();
  }

  /** Whether it is still trying. If not, only a new process helps. */
  boolean isAlive();

  /** How many records wait in its partitions, as of its last fetch. */
  double lag();

  /** Commits what is finished and leaves the group. */
  @Override
  void close();

  /** Sums the lag that a client reports for the partitions it works on. */
  static double lagOf(Map<MetricName, ? extends Metric> metrics) {
    return metrics.entrySet().stream()
        .filter(metric -> metric.getKey().name().equals("records-lag"))
        .filter(metric -> !metric.getKey().tags().getOrDefault("topic", "").endsWith("-changelog"))
        .mapToDouble(metric -> ((Number) metric.getValue().metricValue()).doubleValue())
        .filter(Double::isFinite)
        .sum();
  }
}
