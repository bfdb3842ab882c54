package org.eegflow.dsp.clean;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.eegflow.dsp.SharedData;
import org.eegflow.dsp.signal.Position;
import org.eegflow.dsp.signal.Span;
import org.eegflow.dsp.signal.StandardPositions;

/** The reference inputs and outputs for cleaning. */
public final class Cases {
  private Cases() {}

  public static float[][] npy(String name) throws IOException {
    byte[] bytes = Files.readAllBytes(SharedData.path("reference/cleaning/" + name + ".npy"));
    ByteBuffer buffer = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    int start = 10 + buffer.getShort(8);
    Matcher shape =
        Pattern.compile("\\((\\d+), (\\d+)").matcher(new String(bytes, 10, start - 10, UTF_8));
    assertThat(shape.find()).isTrue();
    FloatBuffer values = buffer.position(start).asFloatBuffer();
    int count = Integer.parseInt(shape.group(1));
    float[][] rows = new float[count][values.remaining() / count];
    Arrays.stream(rows).forEach(values::get);
    return rows;
  }

  public static double[][] matrix(String name) throws IOException {
    return Arrays.stream(npy(name))
        .map(row -> IntStream.range(0, row.length).mapToDouble(i -> row[i]).toArray())
        .toArray(double[][]::new);
  }

  /** The items of the flat JSON list that follows some keys. */
  public static List<String> list(String file, String... keys) throws IOException {
    String text = Files.readString(SharedData.path("reference/cleaning/" + file + ".json"));
    for (String key : keys) {
      text = text.substring(text.indexOf('"' + key + '"'));
    }
    return Pattern.compile(",")
        .splitAsStream(text.substring(text.indexOf('[') + 1, text.indexOf(']')))
        .map(item -> item.replace("\"", "").strip())
        .filter(item -> !item.isEmpty())
        .toList();
  }

  public static double[] numbers(String file, String... keys) throws IOException {
    return list(file, keys).stream().mapToDouble(Double::parseDouble).toArray();
  }

  public static List<Position> positions(List<String> labels) {
    return labels.stream().map(label -> StandardPositions.of(label).orElseThrow()).toList();
  }

  public static List<Span> whole(float[][] rows) {
    return List.of(new Span(0, rows[0].length));
  }

  /** The norm of the difference over the length of {@code expected}. */
  public static double distance(float[][] actual, float[][] expected) {
    assertThat(actual).hasNumberOfRows(expected.length);
    double sum = 0;
    for (int row = 0; row < expected.length; row++) {
      for (int t = 0; t < expected[row].length; t++) {
        sum += Math.pow(actual[row][t] - expected[row][t], 2);
      }
    }
    return Math.sqrt(sum);
  }

  public static double relative(float[][] actual, float[][] expected) {
    return distance(actual, expected)
        / distance(new float[expected.length][expected[0].length], expected);
  }

  public static void assertClose(double[][] actual, float[][] expected, double tolerance) {
    assertThat(actual).hasDimensions(expected.length, expected[0].length);
    for (int row = 0; row < expected.length; row++) {
      for (int i = 0; i < expected[row].length; i++) {
        assertThat(actual[row][i]).isCloseTo(expected[row][i], within(tolerance));
      }
    }
  }
}
