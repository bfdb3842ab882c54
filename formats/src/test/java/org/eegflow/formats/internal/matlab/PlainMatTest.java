package org.eegflow.formats.internal.matlab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.eegflow.formats.internal.matlab.MatBytes.cells;
import static org.eegflow.formats.internal.matlab.MatBytes.compressed;
import static org.eegflow.formats.internal.matlab.MatBytes.doubles;
import static org.eegflow.formats.internal.matlab.MatBytes.number;
import static org.eegflow.formats.internal.matlab.MatBytes.structs;
import static org.eegflow.formats.internal.matlab.MatBytes.text;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.eegflow.formats.Opened;
import org.eegflow.formats.ReaderContract;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PlainMatTest extends ReaderContract {
  private static final double[] SIX = {1, 2, 3, 4, 5, 6};

  @TempDir Path folder;

  @Override
  protected Path write(Path folder) throws IOException {
    double[] data =
        IntStream.range(0, 3 * SAMPLES)
            .mapToDouble(i -> microvolts(i / SAMPLES, i % SAMPLES))
            .toArray();
    byte[] struct =
        structs(
            "eegStruct",
            "Filename Patient Labels Data",
            text("C:\\" + PATIENT + "\\a.edf"),
            text(PATIENT),
            cells("", text("Fz"), text("Cz"), text("Pz")),
            doubles("", SAMPLES, 3, data));
    return Files.write(folder.resolve("a.mat"), MatBytes.file(compressed(struct)));
  }

  private Opened open(byte[]... variables) throws IOException {
    return Opened.of(Files.write(folder.resolve("a.mat"), MatBytes.file(variables)));
  }

  @Test
  void timeRunsAlongTheLongerSideOfAPlainMatrixUnlessLabelsSayOtherwise() throws IOException {
    assertThat(open(doubles("x", 3, 2, SIX)).rows())
        .isDeepEqualTo(new float[][] {{1, 2, 3}, {4, 5, 6}});
    assertThat(open(doubles("x", 2, 3, SIX)).rows())
        .isDeepEqualTo(new float[][] {{1, 3, 5}, {2, 4, 6}});
    assertThat(
            open(doubles("x", 2, 3, SIX), cells("labels", text("a"), text("b"), text("c")))
                .rows()[2])
        .containsExactly(5, 6);
  }

  @Test
  void theRateComesFromAVariableOrIsUnknown() throws IOException {
    assertThat(open(doubles("x", 3, 2, SIX), doubles("fs", 1, 1, 200)).header().rateHz())
        .isEqualTo(200);
    assertThat(open(doubles("x", 3, 2, SIX)).header().rateHz()).isNaN();
  }

  @Test
  void whatIsAmbiguousOrClaimsTooMuchIsRefused() {
    assertThatThrownBy(() -> open(doubles("x", 3, 2, SIX), doubles("y", 3, 2, SIX)))
        .hasMessageContaining("2 matrices");
    assertThatThrownBy(() -> open(compressed(doubles("x", 2_000_000_000, 19, SIX))))
        .hasMessageContaining("claims 38000000000 values and holds 6");
    assertThatThrownBy(() -> open(doubles("x", 3, 2, SIX), cells("labels", text("a"))))
        .hasMessageContaining("1 labels for a matrix of 3 x 2");
  }

  @Test
  void deepNestingIsNeverFollowed() throws IOException {
    byte[] nested = number(1);
    for (int depth = 0; depth < 3000; depth++) {
      nested = cells("", nested);
    }
    assertThat(
            open(structs("eegStruct", "Filename Data", nested, doubles("", 3, 2, SIX)))
                .header()
                .samples())
        .isEqualTo(3);
  }
}
