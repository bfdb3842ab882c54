package org.eegflow.formats.internal.matlab;

import static org.eegflow.dsp.internal.Checks.require;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import org.eegflow.dsp.internal.Numbers;
import org.eegflow.formats.internal.Limits;
import org.eegflow.formats.internal.NumberType;
import org.eegflow.formats.internal.StoredMatrix;

/**
 * A MATLAB value in either kind of MAT file. Nothing is read until it is asked for, so fields that
 * name a patient never are, and neither deep nesting nor a cycle is ever followed.
 */
interface MatArray {
  /** The most elements that are held in memory; samples are streamed and have no such limit. */
  int MAX_ELEMENTS = 1 << 22;

  MatArray EMPTY = () -> new Shape(Kind.OTHER, List.of(0, 0));

  enum Kind {
    NUMBERS,
    TEXT,
    CELL,
    STRUCT,
    /** Complex and sparse arrays, and objects such as strings and tables. */
    OTHER
  }

  /** The sizes are in MATLAB's order, the first varying fastest; there are at least two. */
  record Shape(Kind kind, List<Integer> sizes) {
    public Shape {
      require(
          sizes.size() >= 2 && sizes.stream().allMatch(size -> size >= 0),
          "an array has impossible sizes");
    }

    long count() {
      return sizes.stream().mapToLong(size -> size).reduce(1, Math::multiplyExact);
    }

    int rows() {
      return sizes.get(0);
    }

    int columns() {
      return sizes.get(1);
    }

    boolean isMatrix() {
      return kind == Kind.NUMBERS && count() == (long) rows() * columns();
    }
  }

  /** The elements of numbers or text, in MATLAB's order. */
  record Values(StoredMatrix.Source source, NumberType type, ByteOrder order) {}

  Shape shape();

  default Values values() throws IOException {
    throw new IllegalArgumentException("an array that should hold numbers does not");
  }

  default MatArray cell(int index) throws IOException {
    return EMPTY;
  }

  default Collection<String> fieldNames() throws IOException {
    return List.of();
  }

  /** A field, which must be one of {@link #fieldNames}, of one element of a struct array. */
  default MatArray member(String name, int index) throws IOException {
    return EMPTY;
  }

  /** The first of these fields that exists in any letter case, or {@link #EMPTY}. */
  default MatArray field(int index, String... names) throws IOException {
    for (String wanted : names) {
      for (String name : fieldNames()) {
        if (name.equalsIgnoreCase(wanted) && index < shape().count()) {
          return member(fieldNames().contains(wanted) ? wanted : name, index);
        }
      }
    }
    return EMPTY;
  }

  default boolean is(Kind kind) {
    return shape().kind() == kind;
  }

  /** The number of elements, for an array that is to be held in memory. */
  default int length() {
    require(
        shape().count() <= MAX_ELEMENTS,
        "an array claims %s elements, and the limit is %s",
        shape().count(),
        MAX_ELEMENTS);
    return (int) shape().count();
  }

  /** Numbers or character codes; none for any other kind. */
  default double[] numbers() throws IOException {
    if ((!is(Kind.NUMBERS) && !is(Kind.TEXT)) || length() == 0) {
      return new double[0];
    }
    Values values = values();
    ByteBuffer bytes = ByteBuffer.allocate(length() * values.type().bytes()).order(values.order());
    values.source().read(0, bytes);
    double[] numbers = new double[length()];
    Arrays.setAll(numbers, i -> values.type().get(bytes, i));
    return numbers;
  }

  /** The value of a single number, otherwise NaN. */
  default double number() throws IOException {
    return is(Kind.NUMBERS) && shape().count() == 1 ? numbers()[0] : Double.NaN;
  }

  /** The rows of a character matrix, or a single number as text. */
  default List<String> lines() throws IOException {
    double number = number();
    if (!Double.isNaN(number)) {
      return List.of(
          number == Math.rint(number) && Math.abs(number) < 1e15
              ? Long.toString((long) number)
              : Numbers.plain(number));
    }
    double[] codes = is(Kind.TEXT) ? numbers() : new double[0];
    int rows = codes.length == 0 ? 0 : shape().rows();
    require(rows <= Limits.CHANNELS && codes.length <= 1 << 20, "a label is impossibly long");
    List<String> lines = new ArrayList<>();
    for (int row = 0; row < rows; row++) {
      StringBuilder line = new StringBuilder();
      for (int i = row; i < codes.length; i += rows) {
        line.append(codes[i] == 0 ? ' ' : (char) codes[i]);
      }
      lines.add(line.toString().strip());
    }
    return lines;
  }

  /** Text, also from inside a single cell; empty for anything else. */
  default String text() throws IOException {
    return String.join("", (is(Kind.CELL) && length() == 1 ? cell(0) : this).lines());
  }

  /** The texts of a cell array, or the rows of a character matrix. */
  default List<String> texts() throws IOException {
    if (!is(Kind.CELL)) {
      return is(Kind.TEXT) ? lines() : List.of();
    }
    require(length() <= Limits.CHANNELS, "a list of labels has %s entries", length());
    List<String> texts = new ArrayList<>();
    for (int i = 0; i < length(); i++) {
      texts.add(cell(i).text());
    }
    return texts;
  }
}
