package org.eegflow.export;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.eegflow.pipeline.Json;
import org.eegflow.pipeline.message.Result;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MetricsFileTest {
  @Test
  void aSummaryLeavesOutMissingValues(@TempDir Path folder) throws IOException {
    MetricsFile file = new MetricsFile("a", new Staging(folder, folder, Set.of(), false));
    for (double value : new double[] {1, Double.NaN, 4}) {
      file.add(
          new Result.Metrics(
              List.of(
                  new Result.Metric("alpha", 1, 0, "Cz", value, "uV^2"),
                  new Result.Metric("lost", 1, 0, "Cz", Double.NaN, "uV^2"))));
    }
    assertThat(Json.write(file.summaries()).replace('"', '\''))
        .isEqualTo("[{'name':'alpha','unit':'uV^2','count':2,'mean':2.5,'low':1,'high':4}]");
    assertThat(file.finish()).isEqualTo(6);
  }
}
