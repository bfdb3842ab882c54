package org.eegflow.formats.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.eegflow.dsp.signal.Labels;
import org.eegflow.dsp.signal.Position;
import org.eegflow.dsp.signal.StandardPositions;

/** Turns measured electrode places, in any unit and from any origin, into directions. */
public final class HeadFrame {
  private static final int FEWEST_TO_FIT = 8;
  private static final Pattern LANDMARK = Pattern.compile("(?i)fid.*|nas(?:ion)?|[lr]pa|nz");

  private HeadFrame() {}

  /** A place in EEGLAB's axes (x nose, y left) in ours (x right, y nose). */
  public static double[] fromNoseLeftUp(double x, double y, double z) {
    return new double[] {-y, x, z};
  }

  /** EEGLAB's flat map: degrees clockwise from the nose, and a radius of 0.5 at the equator. */
  public static double[] fromPolar(double thetaDegrees, double radius) {
    double ring = StrictMath.sin(Math.PI * radius);
    double theta = Math.toRadians(thetaDegrees);
    return new double[] {
      ring * StrictMath.sin(theta), ring * StrictMath.cos(theta), StrictMath.cos(Math.PI * radius)
    };
  }

  /** Whether a place is given; files write zeros or NaN for one that is not. */
  public static boolean isKnown(double[] place) {
    double length = length(place);
    return length > 1e-100 && length < 1e100;
  }

  /**
   * Directions from the centre of the sphere that fits the places best. Files often misstate their
   * axes, so if the standard labels clearly lie a quarter or half turn away, all are turned back.
   */
  public static Map<String, Position> directions(Map<String, double[]> places) {
    double[] centre =
        centre(
            places.entrySet().stream()
                .filter(e -> isKnown(e.getValue()) && !LANDMARK.matcher(e.getKey()).matches())
                .map(Map.Entry::getValue)
                .toList());
    Map<String, Position> given = new LinkedHashMap<>();
    places.forEach(
        (label, place) -> {
          double[] from = minus(place, centre);
          if (isKnown(place) && isKnown(from)) {
            given.put(label, Position.towards(from[0], from[1], from[2]));
          }
        });
    Map<String, Position> turned = new LinkedHashMap<>(given);
    for (int quarter = 1; quarter < 4; quarter++) {
      turned.replaceAll((label, p) -> new Position(-p.y(), p.x(), p.z()));
      if (agreement(turned) > 0.9 && agreement(turned) > agreement(given) + 0.2) {
        return turned;
      }
    }
    return given;
  }

  /** The mean cosine between places and their standard sites; 0 with too few to tell. */
  private static double agreement(Map<String, Position> positions) {
    List<Double> cosines = new ArrayList<>();
    positions.forEach(
        (label, p) ->
            StandardPositions.of(Labels.tidy(label))
                .ifPresent(s -> cosines.add(p.x() * s.x() + p.y() * s.y() + p.z() * s.z())));
    return cosines.size() < 4
        ? 0
        : cosines.stream().mapToDouble(Double::doubleValue).average().orElse(0);
  }

  /**
   * Least squares on |p|² = 2 p·c + k. The origin stays if it fits, or if the places are too few or
   * flat.
   */
  private static double[] centre(List<double[]> places) {
    double[] origin = new double[3];
    var lengths = places.stream().mapToDouble(HeadFrame::length).summaryStatistics();
    if (places.size() < FEWEST_TO_FIT || lengths.getMax() < 1.02 * lengths.getMin()) {
      return origin;
    }
    double[] mean = new double[3];
    Arrays.setAll(
        mean, axis -> places.stream().mapToDouble(place -> place[axis]).sum() / places.size());
    double[][] moments = new double[3][3];
    double[] skew = new double[3];
    for (double[] place : places) {
      double[] p = minus(place, mean);
      for (int i = 0; i < 3; i++) {
        skew[i] += p[i] * length(p) * length(p) / 2;
        for (int j = 0; j < 3; j++) {
          moments[i][j] += p[i] * p[j];
        }
      }
    }
    double determinant = determinant(moments);
    double spread = (moments[0][0] + moments[1][1] + moments[2][2]) / 3;
    if (!(determinant > 0.05 * spread * spread * spread)) {
      return origin;
    }
    double[] centre = new double[3];
    for (int axis = 0; axis < 3; axis++) {
      double[][] replaced = moments.clone();
      replaced[axis] = skew;
      centre[axis] = mean[axis] + determinant(replaced) / determinant;
    }
    return centre;
  }

  private static double determinant(double[][] m) {
    return m[0][0] * (m[1][1] * m[2][2] - m[1][2] * m[2][1])
        - m[0][1] * (m[1][0] * m[2][2] - m[1][2] * m[2][0])
        + m[0][2] * (m[1][0] * m[2][1] - m[1][1] * m[2][0]);
  }

  private static double[] minus(double[] a, double[] b) {
    return new double[] {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
  }

  private static double length(double[] p) {
    return Math.sqrt(p[0] * p[0] + p[1] * p[1] + p[2] * p[2]);
  }
}
