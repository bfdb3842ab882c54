package org.eegflow.dsp.repair;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.eegflow.dsp.internal.Parallel;
import org.eegflow.dsp.internal.Quantiles;
import org.eegflow.dsp.internal.linalg.Matrices;
import org.eegflow.dsp.signal.Position;
import org.eegflow.dsp.signal.Span;
import org.eegflow.dsp.signal.Spans;

/**
 * Judges what any method took out of a signal, knowing nothing of the method. Where it took much of
 * the slow signal, that must be fast at heart, or else be no rhythm and lie in one electrode or
 * have the eyes' field.
 */
public final class Removal {
  private static final RemovalRules RULES = RemovalRules.USUAL;
  private static final double POINT_SECONDS = 0.02;

  /** Less their mean over this many points to either side, they hold little under 1 Hz. */
  private static final int DRIFT_REACH = 20;

  private final float[][] before;
  private final float[][] after;
  private final int width;
  private final EyeFields eyes;

  private Removal(
      float[][] before, float[][] after, double rateHz, List<Optional<Position>> positions) {
    this.before = before;
    this.after = after;
    width = (int) Math.max(1, Math.round(POINT_SECONDS * rateHz));
    eyes = new EyeFields(positions);
  }

  /** The times at which much was taken that looks like no artifact. */
  public static List<Span> doubtful(
      float[][] before,
      float[][] after,
      double rateHz,
      List<Span> spans,
      List<Optional<Position>> positions) {
    Removal removal = new Removal(before, after, rateHz, positions);
    List<Span> blocks = new ArrayList<>();
    for (Span span : spans) {
      long count = Math.round(span.length() / rateHz / RULES.seconds());
      for (long i = 0; i < count; i++) {
        blocks.add(
            new Span(
                span.start() + span.length() * i / count,
                span.start() + span.length() * (i + 1) / count));
      }
    }
    boolean[] doubts = new boolean[blocks.size()];
    Parallel.forEach(doubts.length, i -> doubts[i] = removal.isDoubtful(blocks.get(i)));
    List<Span> found =
        IntStream.range(0, doubts.length).filter(i -> doubts[i]).mapToObj(blocks::get).toList();
    return Spans.runs(Spans.mask(found, before[0].length), spans);
  }

  private boolean isDoubtful(Span block) {
    int points = (int) (block.length() / width);
    double[][] was = new double[before.length][points];
    double[][] went = new double[before.length][points];
    double all = 0;
    for (int c = 0; c < before.length; c++) {
      double squares = 0;
      for (int i = 0, t = (int) block.start(); i < points; i++) {
        for (int end = t + width; t < end; t++) {
          double difference = before[c][t] - after[c][t];
          was[c][i] += before[c][t];
          went[c][i] += difference;
          squares += difference * difference;
        }
      }
      // Only what varies within a point, or from one to the next, is fast.
      all += squares * width - Matrices.dot(went[c], went[c]) + roughness(went[c]);
    }
    if (!(all > 0)) {
      return false;
    }
    double[][] signal = Spatial.centred(slow(was));
    double[][] uncentred = slow(went);
    double[][] removed = Spatial.centred(uncentred);
    return isLarge(signal, removed)
        && all < RULES.fastOverSlow() * Spatial.energy(uncentred)
        && (isRhythmic(removed) || !(isOneElectrode(removed) || isEyes(removed)));
  }

  private static double roughness(double[] points) {
    double sum = 0;
    for (int i = 1; i + 1 < points.length; i++) {
      double rest = (2 * points[i] - points[i - 1] - points[i + 1]) / 4;
      sum += rest * rest;
    }
    return sum;
  }

  /** The courses at about 1 to 10 Hz, as a map for each point. */
  private static double[][] slow(double[][] courses) {
    int points = courses[0].length;
    double[][] maps = new double[points][courses.length];
    double[] sums = new double[points + 1];
    for (int c = 0; c < courses.length; c++) {
      double[] x = courses[c];
      for (int i = 0; i < points; i++) {
        sums[i + 1] = sums[i] + x[i];
      }
      for (int i = 1; i + 1 < points; i++) {
        int reach = Math.min(DRIFT_REACH, Math.min(i, points - 1 - i));
        maps[i][c] =
            (x[i - 1] + 2 * x[i] + x[i + 1]) / 4
                - (sums[i + reach + 1] - sums[i - reach]) / (2 * reach + 1);
      }
    }
    return maps;
  }

  /** Whether a channel of the louder half lost much. */
  private static boolean isLarge(double[][] signal, double[][] removed) {
    double[] energies = Spatial.energies(signal);
    double usual = Quantiles.median(energies.clone());
    double[] lost = new double[energies.length];
    for (int i = 0; i < signal.length; i++) {
      for (int c = 0; c < lost.length; c++) {
        lost[c] += signal[i][c] * removed[i][c];
      }
    }
    return IntStream.range(0, lost.length)
        .anyMatch(c -> energies[c] >= usual && lost[c] > RULES.mostLost() * energies[c]);
  }

  /** Whether the channel that lost most lost one large wave after another, as in rhythmic delta. */
  private static boolean isRhythmic(double[][] removed) {
    double[] course =
        Arrays.stream(Matrices.transpose(removed))
            .max(Comparator.comparingDouble(one -> Matrices.dot(one, one)))
            .orElseThrow();
    DoubleSummaryStatistics range = Arrays.stream(course).summaryStatistics();
    double top = range.getMax() > -range.getMin() ? range.getMax() : range.getMin();
    int waves = 0;
    boolean armed = true;
    for (double value : course) {
      waves += armed && value / top > 0.5 ? 1 : 0;
      armed = value / top < 0 || (armed && value / top <= 0.5);
    }
    return waves > RULES.mostWavesHz() * course.length * POINT_SECONDS;
  }

  private static boolean isOneElectrode(double[][] removed) {
    DoubleSummaryStatistics energies = Arrays.stream(Spatial.energies(removed)).summaryStatistics();
    return energies.getMax() > RULES.explained() * energies.getSum();
  }

  /** The eyes' fields must hold most of it, and the upward part fall off as quickly as a blink. */
  private boolean isEyes(double[][] removed) {
    if (!eyes.canJudge()) {
      return false;
    }
    double[] poles = Arrays.stream(removed).mapToDouble(eyes::atPole).toArray();
    double[] upward = Matrices.multiply(new double[][] {poles}, removed)[0];
    double[][] placed = Arrays.stream(removed).map(eyes::atPlaced).toArray(double[][]::new);
    return eyes.explained(placed) > RULES.explained()
        && (Math.abs(eyes.likeGlance(upward)) > eyes.likeBlink(upward)
            || eyes.ringShare(upward) < EyeRules.USUAL.mostAtRing());
  }
}
