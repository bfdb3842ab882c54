package org.eegflow.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.eegflow.dsp.internal.Numbers;
import org.eegflow.pipeline.Json;
import org.eegflow.pipeline.message.Result;
import org.jspecify.annotations.Nullable;

/**
 * Writes metrics.csv. Steps in different services overtake each other, so each metric is spooled by
 * itself and they are joined in the order of their names.
 */
final class MetricsFile {
  private static final int SPILL_CHARACTERS = 1 << 18;

  private final String name;
  private final Staging staging;
  private final Map<String, Spool> spools = new TreeMap<>();
  private final Map<String, String> cells = new HashMap<>();
  private long count;

  private record Spool(Path file, StringBuilder tail, String unit, DoubleSummaryStatistics known) {}

  MetricsFile(String name, Staging staging) {
    this.name = name;
    this.staging = staging;
  }

  void add(Result.Metrics metrics) throws IOException {
    for (Result.Metric metric : metrics.values()) {
      Spool spool =
          spools.computeIfAbsent(
              metric.name(),
              key ->
                  new Spool(
                      staging.folder().resolve(".metric" + spools.size()),
                      new StringBuilder(),
                      metric.unit(),
                      new DoubleSummaryStatistics()));
      if (Double.isFinite(metric.value())) {
        spool.known().accept(metric.value());
      }
      spool
          .tail()
          .append(cell(metric.name()))
          .append(',')
          .append(metric.epoch() == 0 ? "" : Long.toString(metric.epoch()))
          .append(',')
          .append(cell(metric.channel()))
          .append(',')
          .append(Numbers.plain(metric.value()))
          .append(',')
          .append(cell(metric.unit()))
          .append('\n');
      count++;
      if (spool.tail().length() > SPILL_CHARACTERS) {
        Files.writeString(
            spool.file(), spool.tail(), StandardOpenOption.CREATE, StandardOpenOption.APPEND);
        spool.tail().setLength(0);
      }
    }
  }

  /** Returns how many values there are. */
  long finish() throws IOException {
    if (count > 0) {
      try (OutputStream out = Files.newOutputStream(staging.file(name + "/metrics.csv"))) {
        out.write("metric,epoch,channel,value,unit\n".getBytes(UTF_8));
        for (Spool spool : spools.values()) {
          if (Files.exists(spool.file())) {
            Files.copy(spool.file(), out);
            Files.delete(spool.file());
          }
          out.write(spool.tail().toString().getBytes(UTF_8));
        }
      }
    }
    return count;
  }

  /** For the report and recording.json: each metric's mean and range, if it has any value. */
  List<Map<String, @Nullable Object>> summaries() {
    List<Map<String, @Nullable Object>> summaries = new ArrayList<>();
    spools.forEach(
        (metric, spool) -> {
          DoubleSummaryStatistics known = spool.known();
          if (known.getCount() > 0) {
            summaries.add(
                Json.object(
                    "name", metric,
                    "unit", spool.unit(),
                    "count", known.getCount(),
                    "mean", known.getAverage(),
                    "low", known.getMin(),
                    "high", known.getMax()));
          }
        });
    return summaries;
  }

  private String cell(String text) {
    return cells.computeIfAbsent(text, Csv::cell);
  }
}
