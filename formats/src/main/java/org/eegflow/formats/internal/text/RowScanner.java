package org.eegflow.formats.internal.text;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.eegflow.formats.FormatException;

/**
 * Walks the rows and cells of delimited text straight over its bytes, so that a plain number costs
 * no object. Blank lines are skipped, and quotes follow RFC 4180.
 */
final class RowScanner {
  static final int MAX_LINE_BYTES = 4 << 20;

  /** As a delimiter, a space stands for any run of blanks. */
  static final char BLANKS = ' ';

  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final int PADDING = 16;

  private static final double[] TENS = {
    1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
  };

  private final Path file;
  private final InputStream in;
  private final byte delimiter;
  private final byte point;
  private final int decimals;
  private byte[] buffer;
  private int at;
  private int filled;

  /** Just after the last line end in the buffer, so a cell that starts before it is whole. */
  private int whole;

  private boolean drained;
  private boolean inRow;
  private byte lineEnd = '\n';
  private long line = 1;

  RowScanner(Path file, InputStream in, char delimiter, char point, int bufferBytes) {
    this.file = file;
    this.in = in;
    this.delimiter = (byte) delimiter;
    this.point = (byte) (point == delimiter ? '.' : point);
    decimals = ShortDecimals.tableFor((char) this.point);
    buffer = new byte[bufferBytes + PADDING];
  }

  /** The line that the scanner is on, counted from 1. */
  long line() {
    return line;
  }

  /** Leaves the current row for the next one that is not blank. */
  boolean nextRow() throws IOException {
    while (inRow) {
      text();
    }
    while (at < whole || fill()) {
      byte next = buffer[at];
      if (next == '\n' || next == '\r') {
        line += next == '\r' && buffer[at + 1] == '\n' ? 0 : 1;
      } else if (next != 0x1A && !isBlank(next)) {
        inRow = true;
        return true;
      }
      at++;
    }
    return false;
  }

  boolean hasCell() {
    return inRow;
  }

  /** Whether the row, which must be untouched, starts with a comment sign. */
  boolean atComment() {
    byte first = buffer[at];
    return (first == '#' || first == '%' || first == '/' || first == '`')
        && isComment(new String(buffer, at, 8, StandardCharsets.ISO_8859_1));
  }

  static boolean isComment(String line) {
    return line.startsWith("%")
        || line.startsWith("//")
        || line.startsWith("```")
        || (line.startsWith("#") && !line.matches("(?s)#(?:N/A|NUM!|DIV/0!|VALUE!|NV).*"));
  }

  /** Takes the rest of the line as it stands, quotes and all. */
  String restOfLine() {
    int start = at;
    while (!isLineEnd(buffer[at])) {
      at++;
    }
    inRow = false;
    return TextFiles.decodeNarrow(buffer, start, at - start);
  }

  /** Takes all the cells that are left in the row. */
  List<String> cells() throws IOException {
    List<String> cells = new ArrayList<>();
    while (inRow) {
      cells.add(text());
    }
    return cells;
  }

  /**
   * Takes cells for as long as they are plain numbers, and leaves the first other one for {@link
   * #text}.
   *
   * @return the index after the last value stored, at most {@code to}
   */
  int numbers(double[] into, int from, int to) {
    int index = from;
    while (inRow && index < to) {
      index = delimiter == BLANKS ? index : shortNumbers(into, index, to);
      if (inRow && index < to) {
        double value = index == to - 1 ? lastNumber() : longNumber();
        if (Double.isNaN(value)) {
          break;
        }
        into[index++] = value;
      }
    }
    return index;
  }

  /** Takes cells for as long as they are short decimals with a delimiter after them. */
  private int shortNumbers(double[] into, int from, int to) {
    byte[] bytes = buffer;
    long delimiters = ShortDecimals.repeated(delimiter);
    int table = decimals;
    int next = at;
    int index = from;
    while (index < to) {
      long word = (long) WORDS.get(bytes, next);
      long stop = ShortDecimals.find(word, delimiters);
      double value = stop == 0 ? Double.NaN : ShortDecimals.parse(word, stop, table);
      if (Double.isNaN(value)) {
        break;
      }
      into[index++] = value;
      next += (Long.numberOfTrailingZeros(stop) >>> 3) + 1;
    }
    at = next;
    return index;
  }

  /** Takes a number that probably ends its row, as the one of the row before did. */
  private double lastNumber() {
    long word = (long) WORDS.get(buffer, at);
    long stop = ShortDecimals.find(word, ShortDecimals.repeated(lineEnd));
    double value = stop == 0 ? Double.NaN : ShortDecimals.parse(word, stop, decimals);
    if (Double.isNaN(value)) {
      return longNumber();
    }
    at += Long.numberOfTrailingZeros(stop) >>> 3;
    inRow = false;
    return value;
  }

  private double longNumber() {
    int start = afterBlanks(at);
    int first = buffer[start] == '-' ? start + 1 : start;
    int end = first;
    int mark = -1;
    long integer = 0;
    for (; isDigit(buffer[end]) || (buffer[end] == point && mark < 0); end++) {
      if (buffer[end] == point) {
        mark = end;
      } else {
        integer = integer * 10 + buffer[end] - '0';
      }
    }
    int digits = end - first - (mark < 0 ? 0 : 1);
    boolean exact = digits < TENS.length;
    if ((buffer[end] | 0x20) == 'e') {
      int exponent = buffer[end + 1] == '-' || buffer[end + 1] == '+' ? end + 2 : end + 1;
      for (int i = exponent; isDigit(buffer[i]); i++) {
        end = i + 1;
        exact = false;
      }
    }
    if (digits == 0 || !leaveCell(end)) {
      return Double.NaN;
    }
    if (exact) {
      return (double) integer / TENS[mark < 0 ? 0 : end - mark - 1] * (first > start ? -1 : 1);
    }
    if (mark >= 0) {
      buffer[mark] = '.';
    }
    return JavaDoubleParser.parseDouble(buffer, start, end - start);
  }

  /** Takes the next cell, without its quotes and outer spaces. */
  String text() throws IOException {
    at = afterBlanks(at);
    String quoted = buffer[at] == '"' ? quoted() : "";
    int end = at;
    while (buffer[end] != delimiter
        && !isLineEnd(buffer[end])
        && !(delimiter == BLANKS && buffer[end] == '\t')) {
      end++;
    }
    String text = end == at ? quoted : quoted + TextFiles.decodeNarrow(buffer, at, end - at);
    leaveCell(end);
    return text.replace('\u00A0', ' ').replace("\uFEFF", "").replace("\u200B", "").strip();
  }

  private String quoted() throws IOException {
    long firstLine = line;
    int length = 1;
    while (true) {
      if (at + length >= whole && (length > MAX_LINE_BYTES / 2 || !fill())) {
        throw new FormatException(
            file,
            "line " + firstLine + " opens a quote (\") that is never closed; close or remove it");
      }
      byte next = buffer[at + length++];
      if (next == '\n') {
        line++;
      } else if (next == '"' && buffer[at + length] == '"') {
        length++;
      } else if (next == '"') {
        String text = TextFiles.decodeNarrow(buffer, at + 1, length - 2);
        at += length;
        return text.replace("\"\"", "\"").replace("\r\n", "\n");
      }
    }
  }

  /** Moves on to the next cell, if nothing but blanks lies between it and {@code end}. */
  private boolean leaveCell(int end) {
    int next = afterBlanks(end);
    if (isLineEnd(buffer[next])) {
      inRow = false;
      lineEnd = buffer[next];
    } else if (buffer[next] == delimiter) {
      next++;
    } else if (delimiter != BLANKS || next == end) {
      return false;
    }
    at = next;
    return true;
  }

  /** Reads on until one more line is whole, keeping the bytes from {@code at}. */
  private boolean fill() throws IOException {
    System.arraycopy(buffer, at, buffer, 0, filled - at);
    filled -= at;
    whole -= at;
    at = 0;
    while (!drained) {
      if (filled >= MAX_LINE_BYTES) {
        throw new FormatException(
            file,
            "line "
                + line
                + " is longer than the limit of 4 MiB; save one row for each sample and"
                + " one column for each channel");
      }
      if (filled + PADDING >= buffer.length) {
        buffer = Arrays.copyOf(buffer, 2 * filled + PADDING);
      }
      filled += in.readNBytes(buffer, filled, buffer.length - PADDING - filled);
      drained = filled + PADDING < buffer.length;
      if (drained) {
        while (filled > whole && buffer[filled - 1] == 0x1A) {
          filled--;
        }
        buffer[filled++] = '\n';
      }
      // A carriage return at the very end may be half of a pair.
      for (int end = buffer[filled - 1] == '\r' ? filled - 1 : filled; end > whole; end--) {
        if (isLineEnd(buffer[end - 1])) {
          whole = end;
          return true;
        }
      }
    }
    return false;
  }

  private int afterBlanks(int start) {
    int next = start;
    while (isBlank(buffer[next])) {
      next++;
    }
    return next;
  }

  private boolean isBlank(byte value) {
    return value == ' ' || (value == '\t' && delimiter != '\t');
  }

  private static boolean isLineEnd(byte value) {
    return value == '\n' || value == '\r';
  }

  private static boolean isDigit(byte value) {
    return value >= '0' && value <= '9';
  }
}
