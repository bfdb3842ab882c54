package org.eegflow.gateway;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.eegflow.pipeline.Json;

/** Reads metrics.csv row by row, since a long feed's has millions. */
final class MetricsTable {
  private MetricsTable() {}

  /** For each metric, how many values it has, with their mean and range. */
  static List<Object> summary(Path file) throws IOException {
    Map<List<String>, DoubleSummaryStatistics> metrics = new LinkedHashMap<>();
    try (CsvReader<NamedCsvRecord> rows = CsvReader.builder().ofNamedCsvRecord(file)) {
      for (NamedCsvRecord row : rows) {
        double value = number(row.getField("value"));
        if (Double.isFinite(value)) {
          metrics
              .computeIfAbsent(
                  List.of(row.getField("metric"), row.getField("unit")),
                  key -> new DoubleSummaryStatistics())
              .accept(value);
        }
      }
    }
    List<Object> summary = new ArrayList<>();
    metrics.forEach(
        (key, values) ->
            summary.add(
                Json.object(
                    "metric",
                    key.get(0),
                    "unit",
                    key.get(1),
                    "count",
                    values.getCount(),
                    "mean",
                    values.getAverage(),
                    "low",
                    values.getMin(),
                    "high",
                    values.getMax())));
    return summary;
  }

  /** Some of one metric's values. */
  static List<Object> values(Path file, String metric, int offset, int limit) throws IOException {
    try (CsvReader<NamedCsvRecord> rows = CsvReader.builder().ofNamedCsvRecord(file)) {
      return rows.stream()
          .filter(row -> row.getField("metric").equals(metric))
          .skip(offset)
          .limit(limit)
          .<Object>map(
              row ->
                  Json.object(
                      "metric",
                      metric,
                      "unit",
                      row.getField("unit"),
                      "epoch",
                      number(row.getField("epoch")),
                      "channel",
                      row.getField("channel"),
                      "value",
                      number(row.getField("value"))))
          .toList();
    }
  }

  private static double number(String cell) {
    try {
      return Double.parseDouble(cell);
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }
}
