package org.eegflow.plots;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import javax.imageio.ImageIO;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PalettePngTest {
  @ParameterizedTest
  @CsvSource({"1, 1, 256", "9, 3, 256", "224, 224, 256", "224, 224, 1", "17, 500, 5"})
  void imageIoReadsEveryPixelBack(int width, int height, int spread) throws IOException {
    byte[] levels = new byte[width * height];
    Random random = new Random(width);
    for (int i = 0; i < levels.length; i++) {
      levels[i] = (byte) random.nextInt(spread);
    }
    byte[] png = PalettePng.encode(levels, width, ColorMap.GRAY.rgb(), Map.of("a", "b"));
    BufferedImage image = ImageIO.read(new ByteArrayInputStream(png));
    assertThat((byte[]) image.getRaster().getDataElements(0, 0, width, height, null))
        .isEqualTo(levels);
  }

  /** Shares that fall as Fibonacci's numbers, by 0.62, give the longest codes. */
  @ParameterizedTest
  @ValueSource(doubles = {0.01, 0.5, 0.62, 0.9})
  void zlibInflatesEvenTheMostSkewedBytes(double ratio) throws DataFormatException {
    byte[] raw = new byte[1_000_000];
    Random random = new Random(1);
    for (int i = 0; i < raw.length; i++) {
      raw[i] = (byte) (Math.log(random.nextDouble()) / Math.log(ratio));
    }
    ByteBuffer packed = HuffmanZlib.compress(raw, raw.length);
    assertThat(packed.remaining()).isLessThan(raw.length * 3 / 4);
    Inflater inflater = new Inflater();
    inflater.setInput(packed);
    byte[] back = new byte[raw.length + 1];
    int length = inflater.inflate(back);
    assertThat(inflater.finished()).isTrue();
    inflater.end();
    assertThat(Arrays.copyOf(back, length)).isEqualTo(raw);
  }
}
