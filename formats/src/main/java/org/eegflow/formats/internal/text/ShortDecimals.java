package org.eegflow.formats.internal.text;

/**
 * Reads a decimal of up to seven characters from one little-endian word, since a loop over so few
 * digits spends its time on mispredicted branches. A cell's shape, which is where it has no digits,
 * picks all its masks from a table. The digit sums are Lemire's (2021, doi:10.1002/spe.2984).
 */
final class ShortDecimals {
  private static final long ONES = 0x0101010101010101L;
  private static final long TOPS = 0x8080808080808080L;
  private static final long ZEROS = ONES * '0';
  private static final long TWO_TO_52 = Double.doubleToLongBits(0x1p52);

  /** Multiplies the top bit of each byte into the highest byte. */
  private static final long GATHER = 0x0002040810204081L;

  /** A shape's entry in the table: what it expects in which bytes, and where its digits are. */
  private static final int SIGNS = 0;

  private static final int SIGN_BYTES = 1;
  private static final int WHOLE_BYTES = 2;
  private static final int FRACTION_BYTES = 3;
  private static final int SHAPES = 256;

  private static final long[] MASKS = new long[2 * SHAPES * 4];
  private static final double[] DIVISORS = new double[2 * SHAPES];

  static {
    for (int shape = 0; shape < SHAPES; shape++) {
      describe(shape, '.');
      describe(shape, ',');
    }
  }

  private ShortDecimals() {}

  /** A word of eight equal characters, for {@link #find}. */
  static long repeated(byte character) {
    return ONES * character;
  }

  /** A word whose lowest bit that is set lies in the first byte that matches; 0 if none does. */
  static long find(long word, long repeated) {
    long differences = word ^ repeated;
    return (differences - ONES) & ~differences & TOPS;
  }

  /** Which part of the table serves a decimal mark, a point or a comma. */
  static int tableFor(char point) {
    return point == ',' ? SHAPES : 0;
  }

  /**
   * The correctly rounded value of the characters before a stop, or NaN if they are no decimal.
   *
   * @param stop what {@link #find} gave for the character that ends the cell; not 0
   */
  static double parse(long word, long stop, int table) {
    long values = word ^ ZEROS;
    long others = ((values + ONES * 0x76) | values) & TOPS & (stop ^ (stop - 1));
    int shape = ((int) ((others * GATHER) >>> 56) | table) & (2 * SHAPES - 1);
    int at = 4 * shape;
    if ((values & MASKS[at + SIGN_BYTES]) != MASKS[at + SIGNS]) {
      return Double.NaN;
    }
    long digits = (values & MASKS[at + WHOLE_BYTES]) << 8 | (values & MASKS[at + FRACTION_BYTES]);
    digits = ((digits * (1 + (10 << 8))) >>> 8) & 0x00FF00FF00FF00FFL;
    digits = ((digits * (1 + (100 << 16))) >>> 16) & 0x0000FFFF0000FFFFL;
    long integer = (digits * (1 + (10_000L << 32))) >>> 32;
    // A cast would do, but on JDK 17 it waits for the previous cell's division.
    return (Double.longBitsToDouble(TWO_TO_52 | integer) - 0x1p52) / DIVISORS[shape];
  }

  /**
   * The whole digits move up one byte, into the place of the mark. With zeros before and after
   * them, the digits then form an integer of eight places. It and the power of ten are both exact.
   */
  private static void describe(int shape, char point) {
    int entry = shape | tableFor(point);
    int length = 31 - Integer.numberOfLeadingZeros(shape | 1);
    int first = shape & 1;
    int marks = shape & ~1 & ~(1 << length);
    int mark = marks == 0 ? length : Integer.numberOfTrailingZeros(marks);
    if (Integer.bitCount(marks) > 1 || mark <= first) {
      // No digits, or too many other signs. A cell like ".5" is rare, so it is left out too.
      MASKS[4 * entry + SIGNS] = -1;
      return;
    }
    long signBytes = bytes(0, first);
    long markBytes = bytes(mark, Math.min(length, mark + 1));
    MASKS[4 * entry + SIGN_BYTES] = signBytes | markBytes;
    MASKS[4 * entry + SIGNS] =
        (signBytes & ONES * ('-' ^ '0')) | (markBytes & ONES * (point ^ '0'));
    MASKS[4 * entry + WHOLE_BYTES] = bytes(first, mark);
    MASKS[4 * entry + FRACTION_BYTES] = bytes(Math.min(length, mark + 1), length);
    DIVISORS[entry] = (first == 0 ? 1 : -1) * StrictMath.pow(10, 7 - mark);
  }

  private static long bytes(int from, int to) {
    return (1L << (8 * to)) - (1L << (8 * from));
  }
}
