package org.eegflow.formats.write;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;

/** Encodes the arrays of an uncompressed level 5 MAT file. */
final class Mat5 {
  /** MATLAB loads no larger variable from such a file. */
  static final long MAX_VARIABLE_BYTES = Integer.MAX_VALUE;

  static final byte[] EMPTY = numbers(0, 0);

  private static final int INT8 = 1;
  private static final int INT32 = 5;
  private static final int UINT32 = 6;
  private static final int SINGLE = 7;
  private static final int DOUBLE = 9;
  private static final int MATRIX = 14;
  private static final int UTF16 = 17;
  private static final int CELL_CLASS = 1;
  private static final int STRUCT_CLASS = 2;
  private static final int CHAR_CLASS = 4;
  private static final int DOUBLE_CLASS = 6;
  private static final int SINGLE_CLASS = 7;
  private static final int NAME_BYTES = 32;

  private Mat5() {}

  static byte[] fileHeader() {
    String text = "MATLAB 5.0 MAT-file, written by eegflow";
    return (text + " ".repeat(116 - text.length()) + "\0".repeat(8) + "\0\1IM")
        .getBytes(StandardCharsets.US_ASCII);
  }

  static byte[] number(double value) {
    return numbers(1, 1, value);
  }

  /** The values run down each column in turn. */
  static byte[] numbers(int rows, int columns, double... values) {
    ByteBuffer bytes = ByteBuffer.allocate(8 * values.length).order(ByteOrder.LITTLE_ENDIAN);
    bytes.asDoubleBuffer().put(values);
    return array(DOUBLE_CLASS, "", rows, columns, element(DOUBLE, bytes.array()), 0);
  }

  static byte[] matrix(double[][] rows) {
    double[] values = new double[rows.length * rows[0].length];
    Arrays.setAll(values, i -> rows[i % rows.length][i / rows.length]);
    return numbers(rows.length, rows[0].length, values);
  }

  static byte[] text(String text) {
    return array(
        CHAR_CLASS,
        "",
        text.isEmpty() ? 0 : 1,
        text.length(),
        element(UTF16, text.getBytes(StandardCharsets.UTF_16LE)),
        0);
  }

  static byte[] texts(List<String> texts) {
    return array(CELL_CLASS, "", 1, texts.size(), join(texts.stream().map(Mat5::text).toList()), 0);
  }

  /** A row of structs; the values are those of the first element's fields, then the second's. */
  static byte[] structs(List<String> fields, List<byte[]> values) {
    return values.isEmpty()
        ? EMPTY
        : structsHead("", fields, values.size() / fields.size(), values, 0);
  }

  /**
   * The start of a row of structs, to which the caller adds {@code laterBytes} of further values.
   */
  static byte[] structsHead(
      String name, List<String> fields, int count, List<byte[]> values, long laterBytes) {
    String names =
        fields.stream()
            .map(field -> field + "\0".repeat(NAME_BYTES - field.length()))
            .collect(joining());
    // MATLAB wants the width of the names in the short form of an element.
    byte[] width = Output.buffer(8).putInt(4 << 16 | INT32).putInt(NAME_BYTES).array();
    return array(
        STRUCT_CLASS,
        name,
        1,
        count,
        join(List.of(width, element(INT8, names.getBytes(UTF_8)), join(values))),
        laterBytes);
  }

  /** The start of a float32 matrix, to which the caller adds {@link #singlesBytes}. */
  static byte[] singlesHead(int rows, int columns) {
    long count = (long) rows * columns;
    return array(SINGLE_CLASS, "", rows, columns, tag(SINGLE, 4 * count), singlesBytes(count));
  }

  /** The size of that many float32 values with their padding. */
  static long singlesBytes(long count) {
    return (count + 1) / 2 * 8;
  }

  static byte[] join(List<byte[]> parts) {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    parts.forEach(all::writeBytes);
    return all.toByteArray();
  }

  private static byte[] array(
      int type, String name, int rows, int columns, byte[] content, long laterBytes) {
    byte[] body =
        join(
            List.of(
                element(UINT32, Output.buffer(8).putInt(type).array()),
                element(INT32, Output.buffer(8).putInt(rows).putInt(columns).array()),
                element(INT8, name.getBytes(UTF_8)),
                content));
    return join(List.of(tag(MATRIX, body.length + laterBytes), body));
  }

  private static byte[] element(int type, byte[] content) {
    return Output.buffer(8 + (content.length + 7) / 8 * 8)
        .put(tag(type, content.length))
        .put(content)
        .array();
  }

  private static byte[] tag(int type, long bytes) {
    return Output.buffer(8).putInt(type).putInt((int) bytes).array();
  }
}
