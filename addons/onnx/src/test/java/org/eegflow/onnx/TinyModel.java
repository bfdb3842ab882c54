package org.eegflow.onnx;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * Writes an ONNX file with ICLabel's signature: a linear layer on each input, the mean of the four
 * views, and a softmax. The numbers are the fields of onnx.proto.
 */
final class TinyModel {
  private static final int FLOAT = 1;
  private static final int INT64 = 7;

  private TinyModel() {}

  /**
   * The muscle logit is 50 times the spectrum at 40 Hz less that at 3 Hz; the brain logit its
   * negative.
   */
  static byte[] bytes(String mapInput, int classes) {
    float[] bySpectrum = new float[100 * classes];
    bySpectrum[39 * classes + 1] = 50;
    bySpectrum[2 * classes + 1] = -50;
    bySpectrum[39 * classes] = -50;
    bySpectrum[2 * classes] = 50;
    ByteBuffer shape =
        ByteBuffer.allocate(24)
            .order(ByteOrder.LITTLE_ENDIAN)
            .putLong(4)
            .putLong(-1)
            .putLong(classes);
    byte[] graph =
        field(
            7,
            text(2, "tiny"),
            layer(mapInput, 32, 32, new float[1024 * classes]),
            layer("psds", 1, 100, bySpectrum),
            layer("autocorr", 1, 100, new float[100 * classes]),
            field(5, number(1, 3), number(2, INT64), text(8, "shape"), field(9, shape.array())),
            field(1, node("Sum", "logits", mapInput + "Logits", "psdsLogits", "autocorrLogits")),
            field(1, node("Reshape", "views", "logits", "shape")),
            field(
                1,
                node("ReduceMean", "mean", "views"),
                field(5, text(1, "axes"), number(8, 0), number(20, 7)),
                field(5, text(1, "keepdims"), number(3, 0), number(20, 2))),
            field(1, node("Softmax", "output", "mean")),
            field(12, batchOf("output", classes)));
    return join(number(1, 7), field(8, number(2, 13)), graph);
  }

  private static byte[] layer(String input, int height, int width, float[] weights) {
    ByteBuffer raw = ByteBuffer.allocate(4 * weights.length).order(ByteOrder.LITTLE_ENDIAN);
    raw.asFloatBuffer().put(weights);
    return join(
        field(11, batchOf(input, 1, height, width)),
        field(
            5,
            number(1, height * width),
            number(1, weights.length / (height * width)),
            number(2, FLOAT),
            text(8, input + "Weights"),
            field(9, raw.array())),
        field(1, node("Flatten", input + "Flat", input)),
        field(1, node("MatMul", input + "Logits", input + "Flat", input + "Weights")));
  }

  private static byte[] node(String operator, String output, String... inputs) {
    return join(
        join(Stream.of(inputs).map(input -> text(1, input)).toArray(byte[][]::new)),
        text(2, output),
        text(4, operator));
  }

  private static byte[] batchOf(String name, int... sizes) {
    byte[] fixed =
        join(
            Arrays.stream(sizes)
                .mapToObj(size -> field(1, number(1, size)))
                .toArray(byte[][]::new));
    return join(
        text(1, name),
        field(2, field(1, number(1, FLOAT), field(2, field(1, text(2, name + "Count")), fixed))));
  }

  private static byte[] text(int field, String value) {
    return field(field, value.getBytes(UTF_8));
  }

  private static byte[] number(int field, int value) {
    return join(varint(field << 3), varint(value));
  }

  private static byte[] field(int field, byte[]... parts) {
    byte[] content = join(parts);
    return join(varint(field << 3 | 2), varint(content.length), content);
  }

  private static byte[] varint(int value) {
    return value < 128
        ? new byte[] {(byte) value}
        : join(new byte[] {(byte) (value | 128)}, varint(value >> 7));
  }

  private static byte[] join(byte[]... parts) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Stream.of(parts).forEach(out::writeBytes);
    return out.toByteArray();
  }
}
