package org.eegflow.formats.internal;

import static java.util.stream.Collectors.joining;
import static org.eegflow.dsp.internal.Checks.require;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** NumPy's .npy format, version 1.0, for little-endian float32 in C order. */
public final class Npy {
  private static final int PREFIX_BYTES = 10;
  private static final int ALIGNMENT = 64;

  private Npy() {}

  /** The bytes that precede an array of this shape. */
  public static byte[] header(long... shape) {
    String sizes = Arrays.stream(shape).mapToObj(Long::toString).collect(joining(", "));
    String text =
        "{'descr': '<f4', 'fortran_order': False, 'shape': ("
            + sizes
            + (shape.length == 1 ? ",), }" : "), }");
    text += " ".repeat(Math.floorMod(-(PREFIX_BYTES + text.length() + 1), ALIGNMENT)) + "\n";
    return ByteBuffer.allocate(PREFIX_BYTES + text.length())
        .order(ByteOrder.LITTLE_ENDIAN)
        .put("\u0093NUMPY\1\0".getBytes(StandardCharsets.ISO_8859_1))
        .putShort((short) text.length())
        .put(text.getBytes(StandardCharsets.US_ASCII))
        .array();
  }

  /** A whole file that holds a matrix with rows of equal length. */
  public static byte[] encode(float[][] matrix) {
    int columns = matrix.length == 0 ? 0 : matrix[0].length;
    byte[] header = header(matrix.length, columns);
    ByteBuffer bytes =
        ByteBuffer.allocate(Math.toIntExact(header.length + 4L * matrix.length * columns));
    FloatBuffer floats = bytes.order(ByteOrder.LITTLE_ENDIAN).put(header).asFloatBuffer();
    for (float[] row : matrix) {
      require(row.length == columns, "rows must be of one length: %s and %s", columns, row.length);
      floats.put(row);
    }
    return bytes.array();
  }
}
