package org.eegflow.formats.internal.matlab;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.eegflow.dsp.internal.Checks.require;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.eegflow.formats.internal.NumberType;
import org.eegflow.formats.internal.matlab.Mat5Bytes.Element;
import org.jspecify.annotations.Nullable;

/** One array of a level 5 MAT file, as MathWorks' "MAT-File Format" lays it out. */
final class Mat5Array implements MatArray {
  private static final int MATRIX = 14;
  private static final int UTF8 = 16;
  private static final int OPAQUE = 17;
  private static final int COMPLEX = 0x800;
  private static final int MAX_TEXT_BYTES = 1 << 20;

  /** Gives all the array's bytes, where at first only its head was unpacked. */
  interface Loader {
    Mat5Bytes load() throws IOException;
  }

  private final Loader loader;
  private final long end;
  private final Shape shape;
  private final String name;
  private long content;
  private @Nullable Mat5Bytes loaded;
  private @Nullable List<String> fields;
  private long[] starts = new long[0];

  Mat5Array(Mat5Bytes head, Element element, Loader loader) throws IOException {
    require(element.type() == MATRIX, "a part that should be an array is not");
    this.loader = loader;
    end = element.end();
    if (element.size() == 0) {
      shape = EMPTY.shape();
      name = "";
      return;
    }
    Element part = head.element(element.start(), end);
    int flags = head.read(part, 8).getInt();
    List<Integer> sizes = new ArrayList<>();
    if ((flags & 0xFF) == OPAQUE) {
      sizes = List.of(1, 1);
    } else {
      part = head.element(part.next(), end);
      for (ByteBuffer bytes = head.read(part, 256); bytes.remaining() >= 4; ) {
        sizes.add(bytes.getInt());
      }
    }
    part = head.element(part.next(), end);
    name = UTF_8.decode(head.read(part, 512)).toString();
    content = part.next();
    shape = new Shape(kind(flags), sizes);
    require(
        !is(Kind.STRUCT) || shape.count() <= element.size(),
        "a struct claims %s elements",
        shape.count());
  }

  private static Kind kind(int flags) {
    int type = flags & 0xFF;
    return switch (type) {
      case 1 -> Kind.CELL;
      case 2 -> Kind.STRUCT;
      case 4 -> Kind.TEXT;
      default -> type >= 6 && type <= 15 && (flags & COMPLEX) == 0 ? Kind.NUMBERS : Kind.OTHER;
    };
  }

  String name() {
    return name;
  }

  @Override
  public Shape shape() {
    return shape;
  }

  @Override
  public Values values() throws IOException {
    Element data = bytes().element(content, end);
    // The stored type may be narrower than the class: whole doubles are often kept as integers.
    NumberType type =
        switch (data.type()) {
          case 1 -> NumberType.INT8;
          case 2 -> NumberType.UINT8;
          case 3 -> NumberType.INT16;
          case 4, 17 -> NumberType.UINT16;
          case 5 -> NumberType.INT32;
          case 6, 18 -> NumberType.UINT32;
          case 7 -> NumberType.FLOAT32;
          case 9 -> NumberType.FLOAT64;
          case 12 -> NumberType.INT64;
          case 13 -> NumberType.UINT64;
          default ->
              throw new IllegalArgumentException("numbers are of the unknown type " + data.type());
        };
    require(
        shape.count() == data.size() / type.bytes(),
        "an array claims %s values and holds %s",
        shape.count(),
        data.size() / type.bytes());
    return new Values(bytes().source.from(data.start()), type, bytes().order);
  }

  @Override
  public double[] numbers() throws IOException {
    if (is(Kind.TEXT) && length() > 0) {
      Element data = bytes().element(content, end);
      if (data.type() == UTF8) {
        return UTF_8.decode(bytes().read(data, MAX_TEXT_BYTES)).chars().asDoubleStream().toArray();
      }
    }
    return MatArray.super.numbers();
  }

  @Override
  public MatArray cell(int index) throws IOException {
    return child(index, 1, 0);
  }

  @Override
  public List<String> fieldNames() throws IOException {
    if (fields == null) {
      List<String> names = new ArrayList<>();
      if (is(Kind.STRUCT)) {
        Element part = bytes().element(content, end);
        int width = bytes().read(part, 4).getInt();
        part = bytes().element(part.next(), end);
        String all =
            StandardCharsets.ISO_8859_1.decode(bytes().read(part, MAX_TEXT_BYTES)).toString();
        for (int at = 0; width > 0 && width <= all.length() - at; at += width) {
          names.add(all.substring(at, at + width).split("\0", 2)[0]);
        }
        content = part.next();
      }
      fields = names;
    }
    return fields;
  }

  @Override
  public MatArray member(String field, int index) throws IOException {
    return child(index, fieldNames().size(), fieldNames().indexOf(field));
  }

  /** Each element of this array is {@code width} arrays in a row. */
  private MatArray child(int index, int width, int offset) throws IOException {
    if (starts.length == 0) {
      require(8L * length() * width <= end - content, "an array claims %s elements", length());
      starts = new long[length()];
      starts[0] = content;
      for (int i = 1; i < starts.length; i++) {
        starts[i] = skip(starts[i - 1], width);
      }
    }
    Mat5Bytes all = bytes();
    return new Mat5Array(all, all.element(skip(starts[index], offset), end), () -> all);
  }

  private long skip(long from, int count) throws IOException {
    long at = from;
    for (int i = 0; i < count; i++) {
      at = bytes().element(at, end).next();
    }
    return at;
  }

  private Mat5Bytes bytes() throws IOException {
    if (loaded == null) {
      loaded = loader.load();
    }
    return loaded;
  }
}
