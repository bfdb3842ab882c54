package org.eegflow.dsp.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import org.eegflow.dsp.SharedData;
import org.junit.jupiter.api.Test;

class StandardPositionsTest {
  @Test
  void everySiteMatchesTheReferenceTable() throws IOException {
    List<String> lines = Files.readAllLines(SharedData.path("reference/cleaning/positions.csv"));
    assertThat(lines).hasSize(346);
    for (String line : lines.subList(1, lines.size())) {
      String[] cells = line.split(",", -1);
      Position site = StandardPositions.of(cells[0]).orElseThrow();
      // The table has seven decimals.
      assertThat(new double[] {site.x(), site.y(), site.z()})
          .as(cells[0])
          .containsExactly(
              Arrays.stream(cells, 1, 4).mapToDouble(Double::parseDouble).toArray(), within(1e-7));
    }
  }

  @Test
  void oldNamesAndAnyCaseFindTheSameSite() {
    assertThat(StandardPositions.of("t3").orElseThrow().x()).isCloseTo(-1, within(1e-12));
    assertThat(StandardPositions.of("T6")).isPresent().isEqualTo(StandardPositions.of("P8"));
    assertThat(StandardPositions.of("M2").orElseThrow().x()).isPositive();
    assertThat(StandardPositions.of("ECG")).isEmpty();
  }
}
