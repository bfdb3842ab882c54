package org.eegflow.export.study;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import com.fasterxml.jackson.databind.JsonNode;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What the study needs from one recording's results.
 *
 * @param table the name of its table of decisions
 * @param balances one for each decision, those whose epoch was dropped included; NaN for a cell
 *     that is no number
 * @param means by metric, over all epochs and channels
 */
record Subject(
    String name, String table, double[] balances, Map<String, Mean> means, JsonNode recipe) {
  private static final List<String> METRIC_COLUMNS =
      List.of("metric", "epoch", "channel", "value", "unit");

  /** The mean of a metric's values, apart from missing ones. */
  static final class Mean {
    final String unit;
    private double sum;
    private long count;

    Mean(String unit) {
      this.unit = unit;
    }

    void add(double value) {
      if (Double.isFinite(value)) {
        sum += value;
        count++;
      }
    }

    double value() {
      return sum / count;
    }
  }

  static Subject read(Path folder, JsonNode manifest) throws IOException {
    String table = "IGT.csv";
    List<Double> balances = new ArrayList<>();
    for (JsonNode event : manifest.path("events")) {
      for (Map.Entry<String, JsonNode> cell : event.path("columns").properties()) {
        if (cell.getKey().equalsIgnoreCase("balance")) {
          table = event.path("table").asText();
          balances.add(number(cell.getValue().asText()));
        }
      }
    }
    Path metrics = folder.resolve("metrics.csv");
    return new Subject(
        String.valueOf(folder.getFileName()),
        table,
        balances.stream().mapToDouble(Double::doubleValue).toArray(),
        Files.exists(metrics) ? means(metrics) : Map.of(),
        manifest.path("recipe"));
  }

  /**
   * A metric's frequencies as the recipe gives them, to follow its name; empty if it gives none.
   */
  String rangeOf(String metric) {
    JsonNode band = recipe.findPath("bands").path(metric);
    JsonNode range = band.isArray() ? band : band.path("range");
    return range.size() == 2
        ? " (" + range.get(0).asText() + "–" + range.get(1).asText() + " Hz)"
        : "";
  }

  private static Map<String, Mean> means(Path file) throws IOException {
    Map<String, Mean> means = new LinkedHashMap<>();
    try (CsvReader<CsvRecord> reader = CsvReader.builder().ofCsvRecord(file)) {
      Iterator<CsvRecord> rows = reader.iterator();
      List<String> titles = rows.hasNext() ? rows.next().getFields() : List.of();
      if (!titles.containsAll(METRIC_COLUMNS)) {
        throw new IOException(file + " lacks its column names; run the recording again");
      }
      int metric = titles.indexOf("metric");
      int value = titles.indexOf("value");
      int unit = titles.indexOf("unit");
      while (rows.hasNext()) {
        CsvRecord row = rows.next();
        means
            .computeIfAbsent(row.getField(metric), name -> new Mean(row.getField(unit)))
            .add(number(row.getField(value)));
      }
    } catch (CsvParseException | UncheckedIOException e) {
      throw new IOException(file + " is damaged; run the recording again", e);
    }
    return means;
  }

  private static double number(String text) {
    try {
      return JavaDoubleParser.parseDouble(text);
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }
}
