package org.eegflow.dsp.signal;

import static org.eegflow.dsp.internal.Checks.require;

/** An electrode's direction from the centre of the head: x right, y nose, z up, length 1. */
public record Position(double x, double y, double z) {

  public Position {
    require(
        Math.abs(x * x + y * y + z * z - 1) < 1e-3,
        "a position must have length 1, got (%s, %s, %s); use Position.towards",
        x,
        y,
        z);
  }

  /** The direction of a point given in any unit. */
  public static Position towards(double x, double y, double z) {
    double length = Math.sqrt(x * x + y * y + z * z);
    require(
        length > 0 && Double.isFinite(length),
        "a position must be finite and away from the origin, got (%s, %s, %s)",
        x,
        y,
        z);
    return new Position(x / length, y / length, z / length);
  }
}
