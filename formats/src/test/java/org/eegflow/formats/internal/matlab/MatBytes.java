package org.eegflow.formats.internal.matlab;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.zip.DeflaterOutputStream;

/** Level 5 MAT files built from MathWorks' layout, apart from our own writer. */
final class MatBytes {
  private MatBytes() {}

  static byte[] file(byte[]... variables) {
    return join(
        (String.format("%-124s", "MATLAB 5.0 MAT-file") + "\0\1IM").getBytes(UTF_8),
        join(variables));
  }

  static byte[] compressed(byte[] variable) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new DeflaterOutputStream(packed)) {
      out.write(variable);
    }
    return join(ints(15, packed.size()), packed.toByteArray());
  }

  static byte[] doubles(String name, int rows, int columns, double... values) {
    ByteBuffer bytes = ByteBuffer.allocate(8 * values.length).order(ByteOrder.LITTLE_ENDIAN);
    bytes.asDoubleBuffer().put(values);
    return array(6, name, rows, columns, element(9, bytes.array()));
  }

  static byte[] number(double value) {
    return doubles("", 1, 1, value);
  }

  static byte[] text(String text) {
    return array(4, "", 1, text.length(), element(16, text.getBytes(UTF_8)));
  }

  static byte[] cells(String name, byte[]... values) {
    return array(1, name, 1, values.length, join(values));
  }

  static byte[] structs(String name, String fields, byte[]... values) {
    List<String> names = List.of(fields.split(" ", -1));
    String padded =
        names.stream().map(field -> field + "\0".repeat(16 - field.length())).collect(joining());
    return array(
        2,
        name,
        1,
        values.length / names.size(),
        join(ints(0x40005, 16), element(1, padded.getBytes(UTF_8)), join(values)));
  }

  private static byte[] array(int type, String name, int rows, int columns, byte[] content) {
    return element(
        14,
        join(
            element(6, ints(type, 0)),
            element(5, ints(rows, columns)),
            element(1, name.getBytes(UTF_8)),
            content));
  }

  private static byte[] element(int type, byte[] content) {
    return join(ints(type, content.length), content, new byte[-content.length & 7]);
  }

  private static byte[] ints(int first, int second) {
    return ByteBuffer.allocate(8)
        .order(ByteOrder.LITTLE_ENDIAN)
        .putInt(first)
        .putInt(second)
        .array();
  }

  private static byte[] join(byte[]... parts) {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    Arrays.stream(parts).forEach(all::writeBytes);
    return all.toByteArray();
  }
}
