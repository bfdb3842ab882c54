package org.eegflow.dsp.filter;

/** (b0 + b1/z + b2/z²) / (1 + a1/z + a2/z²). */
record Section(double b0, double b1, double b2, double a1, double a2) {
  static final Section IDENTITY = new Section(1, 0, 0, 0, 0);

  double gainAt(double radiansPerSample) {
    Complex delay = Complex.unit(-radiansPerSample);
    return polynomial(b0, b1, b2, delay).abs() / polynomial(1, a1, a2, delay).abs();
  }

  Section withUnitGainAt(double radiansPerSample) {
    double gain = gainAt(radiansPerSample);
    return new Section(b0 / gain, b1 / gain, b2 / gain, a1, a2);
  }

  double gainForConstant() {
    return (b0 + b1 + b2) / (1 + a1 + a2);
  }

  /** The radius of the pole that decays slowest. */
  double poleRadius() {
    double discriminant = a1 * a1 - 4 * a2;
    return discriminant < 0 ? Math.sqrt(a2) : (Math.abs(a1) + Math.sqrt(discriminant)) / 2;
  }

  private static Complex polynomial(double c0, double c1, double c2, Complex x) {
    return x.times(c2).plus(new Complex(c1, 0)).times(x).plus(new Complex(c0, 0));
  }
}
