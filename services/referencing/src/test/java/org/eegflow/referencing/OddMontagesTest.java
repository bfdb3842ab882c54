package org.eegflow.referencing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.ReferenceState;
import org.eegflow.pipeline.StepHarness;
import org.junit.jupiter.api.Test;

class OddMontagesTest {
  private static StepHarness.Run run(String step, ReferenceState.Kind kind, String... labels) {
    Header header =
        StepHarness.header(100, 10, labels)
            .edit()
            .reference(new ReferenceState(kind, List.of()))
            .build();
    return StepHarness.run(step, header, StepHarness.noise(labels.length, 10, 1));
  }

  @Test
  void bipolarPairsAreNotAveraged() {
    StepHarness.Run run = run("reference", ReferenceState.Kind.BIPOLAR, "Fp1-F7", "F7-T7");
    assertThat(run.rows()).isDeepEqualTo(StepHarness.noise(2, 10, 1));
    assertThat(run.warnings()).singleElement().asString().contains("bipolar");
  }

  @Test
  void anAverageOverSeveralReferencesIsAWarning() {
    assertThat(run("reference", ReferenceState.Kind.COMMON, "C3-M2", "C4-M1").warnings())
        .singleElement()
        .asString()
        .contains("C3-M2, C4-M1");
    assertThat(
            run(
                    "reference: {exclude: C4-M1}",
                    ReferenceState.Kind.COMMON,
                    "C3-M2",
                    "O1-A2",
                    "C4-M1")
                .warnings())
        .isEmpty();
  }

  @Test
  void theFirstTwoOfABankAreNoEarsButMayBeNamedByNumber() {
    String[] bank = {"A1", "A2", "A3", "A4"};
    assertThat(
            run("reference: {to: [M1, M2]}", ReferenceState.Kind.COMMON, bank).outcome().reason())
        .contains("not the ears", "[1, 2]");
    assertThat(run("reference: {to: [1, 2]}", ReferenceState.Kind.COMMON, bank).header().labels())
        .containsExactly("A3", "A4");
  }
}
