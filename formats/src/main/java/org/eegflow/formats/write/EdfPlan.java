package org.eegflow.formats.write;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.eegflow.dsp.signal.Gap;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Span;
import org.eegflow.dsp.signal.Timeline;

/**
 * How a signal is cut into EDF records, which are all of one length. A length that divides every
 * stretch is preferred; otherwise a stretch is filled up to a whole record, and the filling marked.
 */
record EdfPlan(int recordSamples, BigDecimal recordSeconds, List<EdfPlan.Piece> pieces) {
  private static final int MAX_RECORD_VALUES = 1 << 21;
  private static final int MAX_RECORD_SECONDS = 10;

  /**
   * Stored samples and the filling after them.
   *
   * @param resumes whether time jumps to {@code seconds} at its start, which is then a record's
   */
  record Piece(Span span, double seconds, boolean resumes, long filling) {}

  /** Each record also spends {@code noteBytes} on annotations, which rules out tiny ones. */
  static EdfPlan of(Header header, int noteBytes) {
    double rateHz = header.rateHz();
    int channels = header.channels().size();
    int room = MAX_RECORD_VALUES / channels;
    int longest = Math.min(room, (int) (MAX_RECORD_SECONDS * Math.max(1, rateHz)));
    double[] errors = new double[longest + 1];
    Arrays.setAll(errors, n -> n == 0 ? 1 : rateError(n, rateHz));
    double allowed = Math.max(1e-12, Arrays.stream(errors).min().orElseThrow());
    long stretches = header.samples();
    for (Gap gap : header.gaps()) {
      stretches =
          gap.seconds() * rateHz < 0.5
              ? stretches
              : BigInteger.valueOf(stretches).gcd(BigInteger.valueOf(gap.sample())).longValue();
    }
    long common = stretches;
    Predicate<Integer> fits =
        n ->
            common % n == 0
                && (2L * n * channels >= noteBytes || header.samples() / n * noteBytes < 1 << 20);
    int best =
        IntStream.rangeClosed(1, longest)
            .filter(n -> errors[n] <= allowed)
            .boxed()
            .min(
                Comparator.comparing((Integer n) -> !fits.test(n))
                    .thenComparingDouble(n -> Math.max(n / rateHz, rateHz / n)))
            .orElseThrow();
    return new EdfPlan(
        best, EdfScale.spelt(best / rateHz, RoundingMode.HALF_EVEN), pieces(header, best));
  }

  /** How far the rate is off once a record's duration is rounded to eight characters. */
  private static double rateError(int samples, double rateHz) {
    double seconds = samples / rateHz;
    double scale = 1e6;
    for (double limit = 10; seconds >= limit; limit *= 10) {
      scale /= 10;
    }
    return Math.abs(Math.rint(seconds * scale) / scale / seconds - 1);
  }

  private static List<Piece> pieces(Header header, int recordSamples) {
    Timeline timeline = header.timeline();
    List<Piece> pieces = new ArrayList<>();
    long written = 0;
    boolean resumes = true;
    for (Span span : timeline.stretches()) {
      written += span.length();
      long toRecordEnd = Math.floorMod(-written, recordSamples);
      boolean last = pieces.size() == header.gaps().size();
      long lost =
          last
              ? Long.MAX_VALUE
              : Math.round(header.gaps().get(pieces.size()).seconds() * header.rateHz());
      // Records must not overlap, so a gap that ends inside the record is filled instead.
      long filling = Math.min(lost, toRecordEnd);
      pieces.add(new Piece(span, timeline.secondsAt(span.start()), resumes, filling));
      written += filling;
      resumes = lost > toRecordEnd;
    }
    return pieces;
  }

  long records() {
    return pieces.stream().mapToLong(piece -> piece.span().length() + piece.filling()).sum()
        / recordSamples;
  }

  boolean isContinuous() {
    return pieces.stream().filter(Piece::resumes).count() == 1;
  }
}
