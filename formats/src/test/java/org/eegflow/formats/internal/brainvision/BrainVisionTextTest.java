package org.eegflow.formats.internal.brainvision;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.eegflow.formats.Opened;
import org.eegflow.formats.ReaderContract;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BrainVisionTextTest extends ReaderContract {
  private static final String ASCII = "DataFormat=ASCII|[ASCII Infos]|SkipLines=1|SkipColumns=1|";

  @Override
  protected Path write(Path folder) throws IOException {
    Files.writeString(
        folder.resolve("a.eeg"),
        IntStream.range(0, SAMPLES)
            .mapToObj(
                i -> i + " " + steps(0, i) + ",0\t" + steps(1, i) + "  " + steps(2, i) + ",00 ")
            .collect(joining("\r\n", "n Fz Cz Pz\r\n", "\r\n")));
    return BrainVisionFormatTest.header(folder, ASCII + "DecimalSymbol=,");
  }

  @Test
  void aLineMayHoldAWholeChannel(@TempDir Path folder) throws IOException {
    StringBuilder text = new StringBuilder("title");
    for (int i = 0; i < 3 * SAMPLES; i++) {
      text.append(i % SAMPLES == 0 ? "\nlabel " : " ").append(steps(i / SAMPLES, i % SAMPLES));
    }
    Files.writeString(folder.resolve("a.eeg"), text);
    Path header = BrainVisionFormatTest.header(folder, "DataOrientation=VECTORIZED|" + ASCII);
    assertThat(Opened.of(header).rows()).isDeepEqualTo(expected());
  }

  @Test
  void theWrongDecimalSymbolIsRefusedByName(@TempDir Path folder) throws IOException {
    write(folder);
    Path header = BrainVisionFormatTest.header(folder, ASCII);
    assertThatThrownBy(() -> Opened.of(header)).hasMessageContaining("DecimalSymbol");
  }

  @Test
  void commasMayPartTheValues(@TempDir Path folder) throws IOException {
    Files.writeString(
        folder.resolve("a.eeg"),
        IntStream.range(0, SAMPLES)
            .mapToObj(i -> steps(0, i) + ".0," + steps(1, i) + ", " + steps(2, i))
            .collect(joining("\n", "", "\n")));
    Path header = BrainVisionFormatTest.header(folder, "DataFormat=ASCII");
    assertThat(Opened.of(header).rows()).isDeepEqualTo(expected());
  }
}
