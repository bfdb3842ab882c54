package org.eegflow.ingestion;

import static org.assertj.core.api.Assertions.assertThat;

import org.eegflow.pipeline.StepHarness;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SelectStepTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"3-64 | Fz Cz", "5-64 | Fz Cz Pz Oz", "[T7, cz, 4, 9] | Fz Pz", "2-3 | Fz Oz"})
  void excludesAsMuchOfAListAsTheRecordingHas(String list, String left) {
    StepHarness.Run run =
        StepHarness.run(
            "select: {exclude: " + list + "}",
            StepHarness.header(100, 10, "Fz", "Cz", "Pz", "Oz"),
            StepHarness.noise(4, 10, 1));

    assertThat(run.header().labels()).containsExactly(left.split(" "));
  }
}
