package org.eegflow.ingestion;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import org.eegflow.dsp.signal.BadChannel;
import org.eegflow.dsp.signal.Header;
import org.eegflow.pipeline.StepHarness;
import org.junit.jupiter.api.Test;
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

  private static final String SITES = "FP1 FP2 F3 F4 C3 C4 P3 P4 O1 O2 F7 F8 T3 T4 T5 T6 FZ CZ PZ";

  private static StepHarness.Run select(String options, String labels) {
    String[] all = labels.split(" ");
    return StepHarness.run(
        "select: {sites: 10-20" + options + "}",
        StepHarness.header(100, 10, all),
        StepHarness.noise(all.length, 10, 1));
  }

  @Test
  void theNineteenSitesAreTakenInTheFilesOrderUnlessTheUserChooses() {
    String cap = "Fc5 " + SITES.replace("FZ", "A1 A2 FZ");
    assertThat(select("", cap).header().labels()).containsExactly(SITES.split(" "));
    assertThat(select("", cap).warnings()).isEmpty();
    assertThat(select(", exclude: O1", cap).header().labels())
        .containsExactly(SITES.replace("O1 ", "").split(" "));
    assertThat(select(", first: 19", cap).header().labels()).startsWith("Fc5").endsWith("A1", "A2");
    assertThat(select(", channels: [A2, Fc5]", cap).header().labels()).containsExactly("A2", "Fc5");
  }

  @Test
  void withoutThemAllTheFirstNineteenStandInWithAWarning() {
    StepHarness.Run run = select("", "Fc5 Fc6 " + SITES.replace("CZ ", ""));
    assertThat(run.header().labels()).hasSize(19).startsWith("Fc5").endsWith("FZ");
    assertThat(run.warnings())
        .singleElement()
        .asString()
        .contains("lacks the 10-20 sites Cz", "select.channels");
  }

  @Test
  void aChannelThatTheFileCallsBadCostsNoRecordingAndCanBeTakenBack() {
    Header header =
        StepHarness.header(100, 10, "Fz", "Cz")
            .edit()
            .badChannels(List.of(new BadChannel("Cz", "marked", false)))
            .build();
    float[][] rows = StepHarness.noise(2, 10, 1);
    assertThat(StepHarness.run("select: {as-good: Cz}", header, rows).header().badChannels())
        .isEmpty();
    Arrays.fill(rows[1], Float.NaN);
    assertThat(StepHarness.run("repair-gaps", header, rows).rows())
        .isDeepEqualTo(new float[][] {rows[0], new float[10]});
  }
}
