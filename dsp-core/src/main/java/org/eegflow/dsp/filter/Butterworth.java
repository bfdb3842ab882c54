package org.eegflow.dsp.filter;

import static org.eegflow.dsp.internal.Checks.require;

import java.util.ArrayList;
import java.util.List;
import org.eegflow.dsp.internal.Numbers;

/**
 * Butterworth designs, equal to those of MATLAB's and SciPy's {@code butter}: the analogue
 * prototype, a frequency transform and the bilinear transform. "Order" is their argument, so a band
 * filter has twice as many poles.
 */
public final class Butterworth {
  /** Far above real use; higher orders lose digits even as second-order sections. */
  public static final int MAX_ORDER = 24;

  private Butterworth() {}

  public static IirFilter lowpass(int order, double cutoffHz, double rateHz) {
    return oneSided(order, warp(cutoffHz, rateHz), 1, rateHz);
  }

  public static IirFilter highpass(int order, double cutoffHz, double rateHz) {
    return oneSided(order, warp(cutoffHz, rateHz), -1, rateHz);
  }

  public static IirFilter bandpass(int order, double lowHz, double highHz, double rateHz) {
    return band(order, lowHz, highHz, true, rateHz);
  }

  public static IirFilter bandstop(int order, double lowHz, double highHz, double rateHz) {
    return band(order, lowHz, highHz, false, rateHz);
  }

  /** A low-pass (zeros at -1, sign 1) and a high-pass of the same cutoff share their poles. */
  private static IirFilter oneSided(int order, double cutoff, int sign, double rateHz) {
    List<Section> sections = new ArrayList<>();
    for (Complex prototype : upperPoles(order)) {
      Complex pole = prototype.times(cutoff);
      Section section =
          prototype.im() == 0
              ? new Section(1, sign, 0, -bilinear(pole).re(), 0)
              : section(2.0 * sign, 1, pole, pole.conjugate());
      sections.add(section.withUnitGainAt(sign > 0 ? 0 : Math.PI));
    }
    return new IirFilter(sections, order, rateHz);
  }

  /** Likewise a band-pass and a band-stop differ only in their zeros. */
  private static IirFilter band(
      int order, double lowHz, double highHz, boolean pass, double rateHz) {
    require(
        lowHz < highHz,
        "the low edge (%s Hz) must be below the high edge (%s Hz)",
        Numbers.plain(lowHz),
        Numbers.plain(highHz));
    double low = warp(lowHz, rateHz);
    double high = warp(highHz, rateHz);
    double centre = 2 * StrictMath.atan(Math.sqrt(low * high));
    double b1 = pass ? 0 : -2 * StrictMath.cos(centre);
    double b2 = pass ? -1 : 1;
    List<Section> sections = new ArrayList<>();
    for (Complex prototype : upperPoles(order)) {
      Complex middle = prototype.times((high - low) / 2);
      Complex offset = middle.times(middle).minus(new Complex(low * high, 0)).sqrt();
      Complex first = middle.plus(offset);
      Complex second = middle.minus(offset);
      if (prototype.im() == 0) {
        sections.add(section(b1, b2, first, second));
      } else {
        sections.add(section(b1, b2, first, first.conjugate()));
        sections.add(section(b1, b2, second, second.conjugate()));
      }
    }
    sections.replaceAll(section -> section.withUnitGainAt(pass ? centre : 0));
    return new IirFilter(sections, 2 * order, rateHz);
  }

  /** One of each conjugate pair, and the real pole of an odd order; the best damped first. */
  private static List<Complex> upperPoles(int order) {
    require(
        order >= 1 && order <= MAX_ORDER, "order must be from 1 to %s, got %s", MAX_ORDER, order);
    List<Complex> poles = new ArrayList<>();
    if (order % 2 == 1) {
      poles.add(new Complex(-1, 0));
    }
    for (int k = order / 2 - 1; k >= 0; k--) {
      poles.add(Complex.unit(Math.PI * (2 * k + order + 1) / (2 * order)));
    }
    return poles;
  }

  private static Section section(double b1, double b2, Complex first, Complex second) {
    Complex p = bilinear(first);
    Complex q = bilinear(second);
    return new Section(1, b1, b2, -p.plus(q).re(), p.times(q).re());
  }

  private static Complex bilinear(Complex s) {
    return Complex.ONE.plus(s).over(Complex.ONE.minus(s));
  }

  private static double warp(double hz, double rateHz) {
    require(
        hz > 0 && hz < rateHz / 2,
        "a cutoff must be above 0 and below Nyquist (%s Hz), got %s Hz; check the sampling rate",
        Numbers.plain(rateHz / 2),
        Numbers.plain(hz));
    // Closer to the unit circle, the poles of a section are no longer resolved in double.
    require(
        hz >= rateHz * 1e-7,
        "a cutoff of %s Hz is too low for a rate of %s Hz; resample to a lower rate first",
        Numbers.plain(hz),
        Numbers.plain(rateHz));
    return StrictMath.tan(Math.PI * hz / rateHz);
  }
}
