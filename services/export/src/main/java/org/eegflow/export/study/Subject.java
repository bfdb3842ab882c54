package org.eegflow.export.study;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.eegflow.export.Manifest;
import org.eegflow.pipeline.cut.BadTime;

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
  /** The mean of a metric's values, apart from missing ones. */
  record Mean(double value, String unit) {}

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
    if (!manifest.path("metrics").isArray()) {
      throw new IOException(
          folder.resolve(Manifest.FILE)
              + " lists no metrics; run the recording again with --force");
    }
    Map<String, Mean> means = new LinkedHashMap<>();
    for (JsonNode metric : manifest.path("metrics")) {
      if (metric.path("name").asText().startsWith(BadTime.SHARE)) {
        continue;
      }
      means.put(
          metric.path("name").asText(),
          new Mean(metric.path("mean").asDouble(Double.NaN), metric.path("unit").asText()));
    }
    return new Subject(
        String.valueOf(folder.getFileName()),
        table,
        balances.stream().mapToDouble(Double::doubleValue).toArray(),
        means,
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

  private static double number(String text) {
    try {
      return JavaDoubleParser.parseDouble(text);
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }
}
