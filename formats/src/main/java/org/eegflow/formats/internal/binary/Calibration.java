package org.eegflow.formats.internal.binary;

import org.eegflow.dsp.signal.Channel;
import org.eegflow.formats.internal.Units;
import org.eegflow.formats.internal.Warnings;
import org.eegflow.formats.internal.channels.ChannelTypes;
import org.eegflow.formats.internal.channels.Clues;

/** The two points that EDF and GDF give to map stored numbers to physical values. */
public record Calibration(
    double physicalMin, double physicalMax, double digitalMin, double digitalMax) {

  /** A channel's scaling, and the unit as far as it can be trusted. */
  public record Scaled(Column column, String unit, double range) {
    public Clues clues(String label, double rateHz) {
      return Clues.of(label, unit, rateHz).withRange(range);
    }
  }

  /** Scales to microvolts for a voltage. Without a usable range, leaves the numbers as stored. */
  public Scaled apply(Column stored, String label, String stated, Warnings warnings) {
    // No amplifier on the head spans 100 V, so there a plain V has lost its micro sign.
    boolean lostSign =
        Units.scale(stated) == 1e6
            && Math.abs(physicalMax - physicalMin) >= 100
            && ChannelTypes.isElectrode(label);
    String unit = lostSign ? Channel.MICROVOLTS : stated;
    if (lostSign || Units.isGarbled(stated)) {
      warnings.addFor(
          label,
          "the unit '"
              + stated
              + "' seems to have lost its micro sign, and is read as uV; correct the header if it is not");
    }
    double scale = Units.scale(unit);
    double gain = (physicalMax - physicalMin) / (digitalMax - digitalMin) * scale;
    double bias = physicalMin * scale - digitalMin * gain;
    Column column = new Column(stored.offset(), stored.perRecord(), stored.type(), gain, bias);
    if (gain == 0 || !column.isUsable()) {
      warnings.addFor(
          label,
          "the physical or digital range is empty or unusable, so values are as stored, with no unit");
      return new Scaled(stored, "", 0);
    }
    if (physicalMin > physicalMax) {
      warnings.addFor(
          label,
          "the physical minimum is above the maximum; applied as written, as a negative gain");
    }
    return new Scaled(column, unit, (physicalMax - physicalMin) * scale);
  }
}
