package org.eegflow.dsp.filter;

/** Just enough complex arithmetic to place poles. */
record Complex(double re, double im) {
  static final Complex ONE = new Complex(1, 0);

  static Complex unit(double angle) {
    return new Complex(StrictMath.cos(angle), StrictMath.sin(angle));
  }

  Complex plus(Complex other) {
    return new Complex(re + other.re, im + other.im);
  }

  Complex minus(Complex other) {
    return new Complex(re - other.re, im - other.im);
  }

  Complex times(double factor) {
    return new Complex(re * factor, im * factor);
  }

  Complex times(Complex other) {
    return new Complex(re * other.re - im * other.im, re * other.im + im * other.re);
  }

  Complex over(Complex other) {
    return times(other.conjugate()).times(1 / (other.re * other.re + other.im * other.im));
  }

  Complex conjugate() {
    return new Complex(re, -im);
  }

  double abs() {
    return StrictMath.hypot(re, im);
  }

  Complex sqrt() {
    return unit(StrictMath.atan2(im, re) / 2).times(Math.sqrt(abs()));
  }
}
