package org.eegflow.export.study;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.eegflow.export.Csv;
import org.eegflow.plots.BoxPlot;

/** Each subject's mean of each metric. */
final class MeanPowers {
  private static final int MOST_PANELS = 12;
  private static final Map<String, String> TITLES =
      Map.of("noise-floor", "Noise floor", "band-of-interest", "Band of interest");

  private final List<Row> rows = new ArrayList<>();

  private record Metric(String name, String range, String unit) {}

  private record Row(String subject, Metric metric, double mean) {}

  MeanPowers(List<Subject> subjects) {
    for (Subject subject : subjects) {
      subject
          .means()
          .forEach(
              (name, mean) ->
                  rows.add(
                      new Row(
                          subject.name(),
                          new Metric(name, subject.rangeOf(name), mean.unit()),
                          mean.value())));
    }
  }

  boolean isEmpty() {
    return rows.isEmpty();
  }

  String table() {
    return rows.stream()
        .map(
            row ->
                Csv.row(
                    List.of(
                        row.subject(),
                        row.metric().name(),
                        IgtStudy.cell(row.mean()),
                        row.metric().unit())))
        .collect(joining("", "subject,metric,mean,unit\n", ""));
  }

  byte[] figure() {
    List<BoxPlot.Panel> panels =
        rows.stream().map(Row::metric).distinct().limit(MOST_PANELS).map(this::panel).toList();
    return new BoxPlot(
            panels,
            "Points: each subject's mean over epochs and channels. Notches: 95% interval of the median.")
        .png();
  }

  private BoxPlot.Panel panel(Metric metric) {
    String unit = metric.unit().replace("uV", "µV").replace("^2", "²");
    return new BoxPlot.Panel(
        TITLES.getOrDefault(metric.name(), metric.name()) + metric.range(),
        (unit.endsWith("²") ? "Power" : "Mean") + " (" + unit + ")",
        rows.stream().filter(row -> row.metric().equals(metric)).mapToDouble(Row::mean).toArray());
  }
}
