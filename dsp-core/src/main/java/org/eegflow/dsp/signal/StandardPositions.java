package org.eegflow.dsp.signal;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * Ideal 10-05 sites (Oostenveld and Praamstra 2001) on a sphere whose equator runs through Fpz, T7
 * and Oz, as in EEGLAB. Midline sites are 11.25 degrees apart and equator sites 9; each row is the
 * circle through its 7, z and 8 sites, cut into 16 equal arcs.
 */
public final class StandardPositions {
  private static final double RING_DEGREES = 11.25;
  private static final List<String> ROWS =
      List.of("N NFp Fp AFp AF AFF F FFC FC FCC C CCP CP CPP P PPO PO POO O OI I".split(" ", -1));

  /** Left, right, and the left site they stand for. Ears and mastoids have no 10-05 site. */
  private static final String[][] OTHER_NAMES = {
    {"T3", "T4", "T7"},
    {"T5", "T6", "P7"},
    {"T1", "T2", "FT9"},
    {"A1", "A2", "T9"},
    {"M1", "M2", "TP9"},
    {"O9", "O10", "I1"}
  };

  private static final Map<String, Position> SITES = sites();

  private StandardPositions() {}

  /** The site of a tidy label in any letter case, old names such as T3 included. */
  public static Optional<Position> of(String label) {
    return Optional.ofNullable(SITES.get(key(label.strip())));
  }

  private static Map<String, Position> sites() {
    Map<String, Position> sites = new HashMap<>();
    for (int index = 0; index < ROWS.size(); index++) {
      String row = ROWS.get(index);
      double back = (index - 10) * RING_DEGREES;
      Position middle = new Position(0, -sin(back), cos(back));
      sites.put(key(row + "z"), middle);
      if (Math.abs(back) >= 90) {
        addPair(sites, row, 1, "h", left(Math.abs(back), back < 0 ? 9 : 171));
        addPair(sites, row, 1, "", left(Math.abs(back), back < 0 ? 18 : 162));
        continue;
      }
      Position edge = left(90, 9 * index);
      for (int number = 1; number <= 7; number += 2) {
        addPair(sites, row, number, "h", along(middle, edge, number / 8.0));
        addPair(sites, row, number, "", along(middle, edge, (number + 1) / 8.0));
      }
      addPair(sites, row, 9, "h", left(90 + RING_DEGREES, 9 * index));
      addPair(sites, row, 9, "", left(90 + 2 * RING_DEGREES, 9 * index));
    }
    for (String[] names : OTHER_NAMES) {
      addMirrored(sites, names[0], names[1], requireNonNull(sites.get(key(names[2]))));
    }
    return Map.copyOf(sites);
  }

  /**
   * A row's plane contains the x axis, so its circle is centred in the midline plane, on the line
   * from the row's z site to the point between its 7 and 8 sites.
   */
  private static Position along(Position middle, Position edge, double fraction) {
    double rise = StrictMath.hypot(middle.y() - edge.y(), middle.z() - edge.z());
    double width = -edge.x();
    double radius = (rise * rise + width * width) / (2 * rise);
    double angle = fraction * StrictMath.atan2(width, radius - rise);
    double drop = radius * (1 - StrictMath.cos(angle)) / rise;
    return Position.towards(
        -radius * StrictMath.sin(angle),
        middle.y() + drop * (edge.y() - middle.y()),
        middle.z() + drop * (edge.z() - middle.z()));
  }

  private static void addPair(
      Map<String, Position> sites, String row, int number, String half, Position left) {
    String name = number >= 7 ? row.replace('C', 'T') : row;
    addMirrored(sites, name + number + half, name + (number + 1) + half, left);
  }

  private static void addMirrored(
      Map<String, Position> sites, String leftName, String rightName, Position left) {
    sites.put(key(leftName), left);
    sites.put(key(rightName), new Position(-left.x(), left.y(), left.z()));
  }

  private static Position left(double fromVertexDegrees, double fromNoseDegrees) {
    double ring = sin(fromVertexDegrees);
    return new Position(
        -ring * sin(fromNoseDegrees), ring * cos(fromNoseDegrees), cos(fromVertexDegrees));
  }

  private static double sin(double degrees) {
    return StrictMath.sin(Math.toRadians(degrees));
  }

  private static double cos(double degrees) {
    return StrictMath.cos(Math.toRadians(degrees));
  }

  private static String key(String label) {
    return label.toLowerCase(Locale.ROOT);
  }
}
