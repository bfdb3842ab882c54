package org.eegflow.spectrogram;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.awt.image.Raster;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.eegflow.dsp.signal.BadChannel;
import org.eegflow.dsp.signal.BadSegment;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.WindowSet;
import org.eegflow.pipeline.StepHarness;
import org.eegflow.pipeline.message.Result;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SpectrogramStepTest {
  /** A sine on a bin has density A^2 N / (3 fs) under Hann, and a quarter of it on either side. */
  @ParameterizedTest
  @ValueSource(ints = {8, 40})
  void aSineHasItsDensityAndItsPlaceFromTheBottom(int width) throws IOException {
    float[] row = new float[1600 + 11 * 400];
    for (int i = 0; i < row.length; i++) {
      row[i] = (float) (30 * Math.sin(2 * Math.PI * 10 * i / 200));
    }
    List<Result.Spectrogram> files =
        StepHarness.run(
                "spectrogram: {low: 9.5, high: 11.375, range: [0, 40], arrays: true, size: ["
                    + width
                    + ", 16]}",
                StepHarness.header(200, row.length, "Cz"),
                new float[][] {row})
            .all(Result.Spectrogram.class);
    double peak = 10 * Math.log10(900.0 * 1600 / 600);
    double side = peak + 10 * Math.log10(0.25);
    ByteBuffer npy = ByteBuffer.wrap(files.get(1).content()).order(ByteOrder.LITTLE_ENDIAN);
    assertThat((double) npy.getFloat(npy.limit() - 4 * 12 * (16 - 4)))
        .isCloseTo(peak, within(1e-4));

    Raster picture = ImageIO.read(new ByteArrayInputStream(files.get(0).content())).getRaster();
    int[] expected = new int[16];
    expected[15 - 4] = (int) (peak / 40 * 256);
    expected[15 - 3] = (int) (side / 40 * 256);
    expected[15 - 5] = expected[15 - 3];
    for (int x = 0; x < width; x++) {
      assertThat(picture.getSamples(x, 0, 1, 16, 0, (int[]) null)).isEqualTo(expected);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.01, 10, 1000})
  void percentilesEqualThoseOfTheSortedPixels(double spread) {
    Random random = new Random(3);
    float[][] columns = new float[50][31];
    for (int x = 0; x < columns.length; x++) {
      for (int y = 0; y < 31; y++) {
        columns[x][y] = (float) (spread * random.nextGaussian());
      }
      columns[x] = x > 0 && random.nextBoolean() ? columns[x - 1] : columns[x];
    }
    double[] sorted =
        IntStream.range(0, 1550).mapToDouble(i -> columns[i / 31][i % 31]).sorted().toArray();
    double[] expected = {
      0.55 * sorted[77] + 0.45 * sorted[78], 0.45 * sorted[1471] + 0.55 * sorted[1472]
    };
    assertThat(Percentiles.of(columns, 0.05, 0.95)).containsExactly(expected, within(1e-9));
  }

  @Test
  void aMissingSampleFailsWithTheWayOut() {
    float[][] rows = StepHarness.noise(2, 2000, 1);
    Arrays.fill(rows[1], 900, 901, Float.NaN);
    assertThat(
            StepHarness.run("spectrogram", StepHarness.header(200, 2000, "Cz", "Pz"), rows)
                .outcome()
                .reason())
        .contains("Pz has missing", "repair-gaps");
  }

  @Test
  void aPictureCarriesTheShareOfItThatIsBad() {
    Header header =
        StepHarness.header(100, 2000, "Cz", "Pz")
            .edit()
            .badSegments(List.of(new BadSegment(12, 2.5, "a")))
            .badChannels(List.of(new BadChannel("Pz", "b", false)))
            .build();
    List<Result.Spectrogram> pictures =
        StepHarness.run(
                "spectrogram",
                header.edit().windows(List.of(new WindowSet("10s", 1000, false))).build(),
                StepHarness.noise(2, 2000, 1))
            .all(Result.Spectrogram.class);
    assertThat(pictures)
        .extracting(picture -> picture.axes().badShare())
        .containsExactly(0.0, 1.0, 0.25, 1.0);
    assertThat(new String(pictures.get(0).content(), ISO_8859_1)).doesNotContain("bad-share");
    assertThat(new String(pictures.get(2).content(), ISO_8859_1)).contains("bad-share\0" + "0.25");
  }
}
