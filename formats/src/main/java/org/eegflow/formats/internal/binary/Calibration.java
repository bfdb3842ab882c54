package org.eegflow.formats.internal.binary;

import org.eegflow.formats.internal.Units;

/** The two points that EDF and GDF give to map stored numbers to physical values. */
record Calibration(double physicalMin, double physicalMax, double digitalMin, double digitalMax) {

  /** A channel's scaling, and the unit as far as it can be trusted. */
  record Scaled(Column column, String unit) {}

  /** Scales to microvolts for a voltage. Without a usable range, leaves the numbers as stored. */
  Scaled apply(Column stored, String label, String unit, Warnings warnings) {
    double scale = Units.scale(unit);
    double gain = (physicalMax - physicalMin) / (digitalMax - digitalMin) * scale;
    double bias = physicalMin * scale - digitalMin * gain;
    Column column = new Column(stored.offset(), stored.perRecord(), stored.type(), gain, bias);
    if (gain == 0 || !column.isUsable()) {
      warnings.addFor(
          label,
          "the physical or digital range is empty or unusable, so values are as stored, with no unit");
      return new Scaled(stored, "");
    }
    if (physicalMin > physicalMax) {
      warnings.addFor(
          label,
          "the physical minimum is above the maximum; applied as written, as a negative gain");
    }
    return new Scaled(column, unit);
  }
}
