package org.eegflow.formats.internal.brainvision;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import org.eegflow.formats.FormatException;
import org.eegflow.formats.SampleReader;
import org.eegflow.formats.internal.Warnings;
import org.eegflow.formats.internal.binary.BinaryFile;
import org.eegflow.formats.internal.binary.StoredRecording;
import org.eegflow.formats.internal.binary.Window;

/** BrainVision samples stored as ASCII: a line for each instant, or a line for each channel. */
final class BrainVisionText implements StoredRecording.Passes {
  private static final String SECTION = "ascii infos";
  private static final int LONGEST_VALUE = 128;

  private final BinaryFile file;
  private final double[] gains;
  private final boolean vectorized;
  private final boolean decimalComma;
  private final long skipColumns;
  private final long[] lineStarts;
  private long samples;

  /** Reads the file once, to count and check its values. */
  BrainVisionText(BinaryFile file, BrainVisionHeader header, double[] gains, Warnings warnings)
      throws IOException {
    this.file = file;
    this.gains = gains;
    vectorized = header.isVectorized();
    decimalComma = header.value(SECTION, "decimalsymbol").equals(",");
    skipColumns = header.count(SECTION, "skipcolumns");
    lineStarts = new long[vectorized ? gains.length : 1];
    Cursor cursor = new Cursor(0, Window.BULK_BYTES);
    cursor.skipLines(header.count(SECTION, "skiplines"));
    long lines = 0;
    for (long start = cursor.position; cursor.nextLine(); start = cursor.position) {
      long values = 0;
      for (int parted = 0; cursor.nextWord(); values++) {
        cursor.value();
        // Commas between only some values are decimal commas, and two in a row are an empty cell.
        if (cursor.parted > 1 || (values > 1 && cursor.parted != parted)) {
          throw new FormatException(
              file.path(),
              "data line "
                  + (lines + 1)
                  + " parts its values unevenly; check DecimalSymbol in its header");
        }
        parted = cursor.parted;
      }
      if (!vectorized && values < gains.length && cursor.peek() < 0) {
        warnings.addUnfinished("the data file is truncated; its last line is left out");
        break;
      }
      boolean fits =
          vectorized
              ? lines < gains.length && (lines == 0 || values == samples)
              : values == gains.length;
      if (!fits) {
        throw file.damaged(
            "data line "
                + (lines + 1)
                + " has "
                + values
                + " values, which does not fit its header");
      }
      if (lines < lineStarts.length) {
        lineStarts[(int) lines] = start;
      }
      lines++;
      samples = vectorized ? values : lines;
    }
    if (vectorized && lines < gains.length) {
      throw file.damaged("it is truncated, with " + lines + " of " + gains.length + " channels");
    }
  }

  long samples() {
    return samples;
  }

  @Override
  public SampleReader start(int[] channels, long total) throws IOException {
    Cursor[] cursors = new Cursor[vectorized ? channels.length : 1];
    for (int i = 0; i < cursors.length; i++) {
      cursors[i] =
          new Cursor(
              lineStarts[vectorized ? channels[i] : 0],
              Math.max(2048, Window.BULK_BYTES / cursors.length));
      if (vectorized) {
        cursors[i].nextLine();
      }
    }
    return new SampleReader() {
      private final double[] frame = new double[gains.length];
      private long remaining = total;

      @Override
      public int read(float[][] rows, int wanted) throws IOException {
        int count = (int) Math.min(wanted, remaining);
        for (int i = 0; i < count; i++) {
          if (!vectorized) {
            cursors[0].nextLine();
            for (int channel = 0; channel < frame.length; channel++) {
              frame[channel] = cursors[0].nextValue();
            }
          }
          for (int row = 0; row < channels.length; row++) {
            double stored = vectorized ? cursors[row].nextValue() : frame[channels[row]];
            float value = (float) (stored * gains[channels[row]]);
            rows[row][i] = Float.isInfinite(value) ? Float.NaN : value;
          }
        }
        remaining -= count;
        return count;
      }
    };
  }

  /** A place among the words of the file. No line is ever held whole. */
  private final class Cursor {
    private final Window window;
    private final byte[] word = new byte[LONGEST_VALUE];
    private int length;

    /** How many commas or semicolons came before the last word. */
    private int parted;

    private long position;

    Cursor(long position, int bufferBytes) {
      this.position = position;
      window = new Window(file, bufferBytes);
    }

    int peek() throws IOException {
      if (position >= file.size()) {
        return -1;
      }
      int at = window.load(position, 1);
      return window.bytes()[at] & 0xFF;
    }

    void skipLines(long count) throws IOException {
      long skipped = 0;
      for (int next = peek(); skipped < count && next >= 0; next = peek()) {
        position++;
        if (next == '\n' || (next == '\r' && peek() != '\n')) {
          skipped++;
        }
      }
    }

    /** Moves past blank lines and skipped columns to the next values; false at the end. */
    boolean nextLine() throws IOException {
      while (peek() >= 0 && peek() <= ' ') {
        position++;
      }
      boolean found = peek() >= 0;
      long skipped = 0;
      while (skipped < skipColumns && nextWord()) {
        skipped++;
      }
      return found;
    }

    /** Reads the next word of this line; false if there is none. */
    boolean nextWord() throws IOException {
      int next = peek();
      int marks = 0;
      for (;
          next >= 0 && (next <= ' ' || isSeparator(next)) && next != '\n' && next != '\r';
          next = peek()) {
        marks += isSeparator(next) ? 1 : 0;
        position++;
      }
      parted = marks;
      for (length = 0; next > ' ' && !isSeparator(next); next = peek()) {
        if (length == LONGEST_VALUE) {
          throw file.damaged("it holds a value of over " + LONGEST_VALUE + " characters");
        }
        word[length++] = (byte) (decimalComma && next == ',' ? '.' : next);
        position++;
      }
      return length > 0;
    }

    private boolean isSeparator(int character) {
      return character == ';' || (character == ',' && !decimalComma);
    }

    double nextValue() throws IOException {
      nextWord();
      return value();
    }

    double value() throws FormatException {
      try {
        return JavaDoubleParser.parseDouble(word, 0, length);
      } catch (NumberFormatException e) {
        if (new String(word, 0, length, StandardCharsets.ISO_8859_1).equalsIgnoreCase("nan")) {
          return Double.NaN;
        }
        throw new FormatException(
            file.path(),
            "holds no number at byte "
                + (position - length + 1)
                + "; check SkipLines, SkipColumns and DecimalSymbol in its header");
      }
    }
  }
}
