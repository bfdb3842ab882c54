package org.eegflow.dsp.ica;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eegflow.dsp.internal.Parallel;
import org.eegflow.dsp.internal.Quantiles;
import org.eegflow.dsp.internal.linalg.Matrices;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.Position;
import org.eegflow.dsp.signal.Span;
import org.eegflow.dsp.spectrum.Periodogram;
import org.eegflow.dsp.spectrum.Taper;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * The three inputs of ICLabel 1.6, with a row for each component.
 *
 * @param maps 32 x 32, row after row from the back of the head, each from the left
 * @param spectra at 1 to 100 Hz
 * @param autocorrelations at 10 to 1000 ms
 */
record IcLabelFeatures(double[][] maps, double[][] spectra, double[][] autocorrelations) {
  static final int SIDE = 32;
  private static final int LENGTH = 100;
  private static final double PEAK = 0.99;

  static IcLabelFeatures of(Components components, List<Channel> channels) {
    int count = components.count();
    double[][] centred = new double[count][];
    // The network was trained on average-referenced data.
    Arrays.setAll(centred, i -> MapTraits.centred(components.maps()[i]));
    double[][] maps = Matrices.multiply(centred, Matrices.transpose(interpolation(channels)));
    double[][] spectra = new double[count][];
    double[][] autocorrelations = new double[count][];
    Excerpt courses = components.courses();
    int rate = (int) Math.round(courses.rateHz());
    double[][] resampling = resampling(rate);
    Parallel.forEach(
        count,
        i -> {
          // The spectrum depends on the scale: EEGLAB gives each map an RMS of 1.
          double rms = Math.sqrt(Matrices.dot(centred[i], centred[i]) / centred[i].length);
          double[] course = new double[courses.samples()];
          Arrays.setAll(course, t -> rms * courses.rows()[i][t]);
          maps[i] = toPeak(maps[i]);
          spectra[i] = toPeak(spectrum(course, courses.pieces(), rate));
          double[] lags = autocorrelation(course, courses.pieces(), rate);
          autocorrelations[i] =
              Stream.of(resampling).mapToDouble(row -> PEAK * Matrices.dot(row, lags)).toArray();
        });
    return new IcLabelFeatures(maps, spectra, autocorrelations);
  }

  /** Pixels x channels: MATLAB's {@code griddata} with 'v4', on {@code topoplot}'s disc. */
  private static double[][] interpolation(List<Channel> channels) {
    double[][] places = new double[channels.size()][];
    double widest = 0;
    for (int c = 0; c < places.length; c++) {
      Position position = requireNonNull(channels.get(c).position());
      double radius =
          StrictMath.atan2(StrictMath.hypot(position.x(), position.y()), position.z()) / Math.PI;
      double azimuth = StrictMath.atan2(position.x(), position.y());
      places[c] = new double[] {radius * StrictMath.sin(azimuth), radius * StrictMath.cos(azimuth)};
      widest = Math.max(widest, radius);
    }
    double[][] squeezed = Matrices.scale(places, 0.5 / Math.max(0.5, Math.min(1, 1.02 * widest)));
    double[][] pixels = new double[SIDE * SIDE][];
    for (int i = 0; i < pixels.length; i++) {
      int row = i / SIDE;
      double x = (i % SIDE) / (SIDE - 1.0) - 0.5;
      double y = row / (SIDE - 1.0) - 0.5;
      pixels[i] = x * x + y * y > 0.25 ? new double[places.length] : kernel(x, y, squeezed);
    }
    double[][] between =
        Stream.of(squeezed).map(p -> kernel(p[0], p[1], squeezed)).toArray(double[][]::new);
    return Matrices.multiply(pixels, Matrices.pinv(between));
  }

  private static double[] kernel(double x, double y, double[][] places) {
    return Stream.of(places)
        .mapToDouble(place -> StrictMath.hypot(x - place[0], y - place[1]))
        .map(d -> d == 0 ? 0 : d * d * (StrictMath.log(d) - 1))
        .toArray();
  }

  private static double[] spectrum(double[] course, List<Span> pieces, int rate) {
    double[] hamming = new double[rate];
    Arrays.setAll(hamming, i -> 0.54 - 0.46 * StrictMath.cos(2 * Math.PI * i / (rate - 1)));
    Periodogram periodogram = new Periodogram(hamming, rate);
    double[][] byBin =
        Matrices.transpose(
            Arrays.stream(starts(pieces, rate))
                .mapToObj(start -> periodogram.density(course, start))
                .toArray(double[][]::new));
    double[] db = new double[LENGTH];
    // 20, not 10: the network was trained on twice the decibels.
    Arrays.setAll(
        db,
        i ->
            20
                * StrictMath.log10(
                    Math.max(
                        Double.MIN_NORMAL, Quantiles.median(byBin[Math.min(i + 1, rate / 2)]))));
    for (int notch : new int[] {50 - 1, 60 - 1}) {
      if (Math.min(db[notch - 1], db[notch + 1]) - db[notch] > 5) {
        db[notch] = (db[notch - 1] + db[notch + 1]) / 2;
      }
    }
    return db;
  }

  /** At lags of 0 to {@code rate} samples. */
  private static double[] autocorrelation(double[] course, List<Span> pieces, int rate) {
    int length = 3 * rate;
    int size = 2 * Integer.highestOneBit(length + rate);
    DoubleFFT_1D fft = new DoubleFFT_1D(size);
    double[] power = new double[size];
    for (int start : starts(pieces, length)) {
      double[] z = new double[size];
      System.arraycopy(course, start, z, 0, length);
      fft.realForward(z);
      for (int i = 0; i < size; i++) {
        // Places 0 and 1 hold two real bins; the others are pairs of real and imaginary parts.
        power[i < 2 ? i : i & ~1] += z[i] * z[i];
      }
    }
    fft.realInverse(power, true);
    double[] lags = new double[rate + 1];
    Arrays.setAll(
        lags, lag -> power[0] > 0 ? power[lag] / power[0] / (1 - lag / (double) length) : 0);
    return lags;
  }

  /** Takes lags 0 to {@code rate} to 10 to 1000 ms, as SciPy's {@code resample_poly} does. */
  private static double[][] resampling(int rate) {
    int common = BigInteger.valueOf(rate).gcd(BigInteger.valueOf(LENGTH)).intValue();
    int up = LENGTH / common;
    int down = rate / common;
    int half = 10 * Math.max(up, down);
    double[] taps = Taper.kaiser(2 * half + 1, 5);
    double sum = 0;
    for (int i = 0; i < taps.length; i++) {
      double x = Math.PI * (i - half) / Math.max(up, down);
      taps[i] *= i == half ? 1 : StrictMath.sin(x) / x;
      sum += taps[i];
    }
    double[][] weights = new double[LENGTH][rate + 1];
    for (int out = 0; out < LENGTH; out++) {
      for (int lag = 0; lag <= rate; lag++) {
        int offset = (out + 1) * down - lag * up;
        weights[out][lag] = Math.abs(offset) <= half ? up * taps[half + offset] / sum : 0;
      }
    }
    return weights;
  }

  /** Half-overlapping windows, within a whole number of window lengths of each piece. */
  private static int[] starts(List<Span> pieces, int length) {
    return pieces.stream()
        .flatMapToInt(
            piece ->
                IntStream.range(0, 2 * (int) (piece.length() / length) - 1)
                    .map(i -> (int) piece.start() + (i * length + 1) / 2))
        .toArray();
  }

  private static double[] toPeak(double[] values) {
    double largest = Arrays.stream(values).map(Math::abs).max().orElseThrow();
    return Matrices.scale(values, largest > 0 ? PEAK / largest : 0);
  }
}
