package org.eegflow.plots;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

public class FiguresTest {
  private static final Axis TEN = new Axis("Power (µV²)", 0, 10);

  private static List<byte[]> figures() {
    return List.of(
        new LinePlot(
                "Lines",
                TEN,
                TEN,
                List.of(new LinePlot.Line("level", 0, new double[] {0, 10}, new double[] {5, 5})))
            .png(),
        new BoxPlot(
                List.of(
                    new BoxPlot.Panel("Box 脳", "µV", new double[] {1, 2, 4, Double.NaN}),
                    new BoxPlot.Panel("None", "µV", new double[0])),
                "caption")
            .png(),
        new HeatMap("Cells", TEN, TEN, TEN)
            .png(new byte[] {(byte) 200, 50}, 1, ColorMap.GRAY.rgb()));
  }

  /** Runs in the forked JVM. */
  public static void main(String[] args) throws IOException {
    List<byte[]> figures = figures();
    for (int i = 0; i < figures.size(); i++) {
      Files.write(Path.of(args[0], i + ".png"), figures.get(i));
    }
  }

  @Test
  void aMachineWithNoFontsAndAnUnreachableDisplayDrawsTheSameBytes(@TempDir Path folder)
      throws Exception {
    Path classes = folder.resolve("classes.log");
    ProcessBuilder fork =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-Duser.home=" + folder,
            "-Xlog:class+load:file=" + classes,
            "-cp",
            System.getProperty("java.class.path"),
            FiguresTest.class.getName(),
            folder.toString());
    Path noFonts = Files.writeString(folder.resolve("fonts.conf"), "<fontconfig></fontconfig>");
    fork.environment()
        .putAll(
            Map.of(
                "FONTCONFIG_FILE",
                noFonts.toString(),
                "FONTCONFIG_PATH",
                folder.toString(),
                "DISPLAY",
                "no display"));
    Process process = fork.redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);

    assertThat(process.waitFor()).as(output).isZero();
    List<byte[]> figures = figures();
    for (int i = 0; i < figures.size(); i++) {
      assertThat(folder.resolve(i + ".png")).hasBinaryContent(figures.get(i));
    }
    assertThat(Files.readString(classes))
        .contains("plots.Lettering")
        .doesNotContain("sun.font.SunFontManager");
  }

  @Test
  void aHeatMapHasItsFirstRowOnTopAndATitleAboveIt() throws IOException {
    BufferedImage image = ImageIO.read(new ByteArrayInputStream(figures().get(2)));
    assertThat(image.getRGB(400, 100)).isEqualTo(0xffc8c8c8);
    assertThat(image.getRGB(400, 450)).isEqualTo(0xff323232);
    assertThat(image.getRGB(0, 20, image.getWidth(), 20, null, 0, image.getWidth()))
        .contains(Canvas.INK);
  }

  @Test
  void aBoxHasTukeysWhiskersAndMcGillsNotch() {
    assertThat(Box.of(new double[] {100, 1, 2, 3, 4, 5, 6, 7, 8}))
        .isEqualTo(new Box(1, 2.75, 5, 7.25, 8, 1.57 * 4.5 / 3));
  }

  @Test
  void ticksAreRoundEvenForOneValueOrNone() {
    assertThat(new Axis("", -0.31, 0.9).ticks())
        .map(BigDecimal::toPlainString)
        .containsExactly("-0.2", "0.0", "0.2", "0.4", "0.6", "0.8");
    assertThat(Axis.around("", DoubleStream.of(2000)).ticks())
        .map(BigDecimal::intValue)
        .contains(2000);
    assertThat(Axis.around("", DoubleStream.of(Double.NaN))).isEqualTo(new Axis("", 0, 1));
  }
}
