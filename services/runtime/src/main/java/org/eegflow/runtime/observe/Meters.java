package org.eegflow.runtime.observe;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eegflow.pipeline.message.Outcome;
import org.eegflow.pipeline.step.Service;
import org.eegflow.runtime.host.Application;
import org.eegflow.runtime.host.HangWatch;
import org.eegflow.runtime.host.Telemetry;

/** A process's metrics, in Prometheus's text format. */
public final class Meters implements Telemetry {
  public static final String MEDIA_TYPE = "text/plain; version=0.0.4; charset=utf-8";

  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);

  /** Finding a counter in the registry costs more than a small record's work. */
  private final Map<List<String>, Counter> counters = new ConcurrentHashMap<>();

  public Meters() {
    new JvmMemoryMetrics().bindTo(registry);
    new ProcessorMetrics().bindTo(registry);
    new UptimeMetrics().bindTo(registry);
  }

  /** Shows a service's counters at zero, so that an alert sees their first rise. */
  public void expect(Service service) {
    for (String name :
        List.of("consumed.records", "consumed.bytes", "produced.bytes", "dead.letters")) {
      count(name, "service", service.id(), 0);
    }
    if (service == Service.EXPORT) {
      Stream.of(Outcome.State.DONE, Outcome.State.SKIPPED, Outcome.State.FAILED)
          .forEach(state -> count("jobs", "state", state.id(), 0));
    }
  }

  public void watch(List<Application> applications, HangWatch hangs) {
    Map.<String, Supplier<Number>>of("records", hangs::heldRecords, "offsets", hangs::heldOffsets)
        .forEach(
            (held, count) ->
                Gauge.builder("eegflow.hanging.transaction.partitions", count)
                    .tag("held", held)
                    .register(registry));
    applications.stream()
        .collect(Collectors.groupingBy(Application::name))
        .forEach(
            (group, members) -> {
              count("restarts", "group", group, 0);
              Gauge.builder(
                      "eegflow.lag.records",
                      () -> members.stream().mapToDouble(Application::lag).sum())
                  .tag("group", group)
                  .register(registry);
              Gauge.builder(
                      "eegflow.ready",
                      () -> members.stream().allMatch(Application::isReady) ? 1 : 0)
                  .tag("group", group)
                  .register(registry);
            });
  }

  public String scrape() {
    return registry.scrape();
  }

  @Override
  public void consumed(Service service, int bytes) {
    count("consumed.records", "service", service.id(), 1);
    count("consumed.bytes", "service", service.id(), bytes);
  }

  @Override
  public void produced(Service service, int bytes) {
    count("produced.bytes", "service", service.id(), bytes);
  }

  @Override
  public void stepFinished(String step, double seconds) {
    registry
        .timer("eegflow.step", "step", step)
        .record(Duration.ofNanos(Math.round(seconds * 1e9)));
  }

  @Override
  public void jobEnded(Outcome.State state) {
    count("jobs", "state", state.id(), 1);
  }

  @Override
  public void deadLetter(Service service) {
    count("dead.letters", "service", service.id(), 1);
  }

  @Override
  public void restarted(String application, String fault) {
    count("restarts", "group", application, 1);
  }

  private void count(String name, String tag, String value, double amount) {
    counters
        .computeIfAbsent(
            List.of(name, value), key -> registry.counter("eegflow." + name, tag, value))
        .increment(amount);
  }
}
