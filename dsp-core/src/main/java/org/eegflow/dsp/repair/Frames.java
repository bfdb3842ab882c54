package org.eegflow.dsp.repair;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.eegflow.dsp.internal.Parallel;
import org.eegflow.dsp.internal.linalg.Block;
import org.eegflow.dsp.internal.linalg.Matrices;
import org.eegflow.dsp.signal.Span;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * A signal as half-overlapping frames, each split into frequency bands. A band of a frame is a
 * matrix with a row for each real Fourier coefficient and a column for each channel. No frame
 * reaches outside its span: the span is mirrored at its ends.
 */
final class Frames {
  /** The estimate for a frame that is to stay as it is. */
  static final double[][][] NOTHING = {};

  /** Sums over frames are made in this many parts, whatever the number of cores. */
  private static final int PARTS = 4;

  private final float[][] rows;
  private final int length;
  private final double binHz;
  private final int[] edges;
  private final double[] window;
  private final DoubleFFT_1D fft;
  private final List<Frame> frames = new ArrayList<>();

  private record Frame(Span span, int start) {}

  /** Says what to take out of one frame. It may be called from several threads. */
  interface Estimator {
    /** The artifact in the lowest bands, or in all. */
    double[][][] artifact(int frame);
  }

  /**
   * @param seconds frames are the power of two nearest to this
   * @param edgesHz rising; bands above Nyquist are dropped
   */
  Frames(float[][] rows, double rateHz, List<Span> spans, double seconds, double... edgesHz) {
    this.rows = rows;
    length = Math.max(8, Integer.highestOneBit((int) (seconds * rateHz * Math.sqrt(2))));
    binHz = rateHz / length;
    edges =
        Arrays.stream(edgesHz)
            .map(hz -> 2 * Math.rint(hz / binHz))
            .mapToInt(edge -> edge < length ? (int) edge : length + 1)
            .distinct()
            .toArray();
    fft = new DoubleFFT_1D(length);
    // The Vorbis window: its squares add up to 1, and it leaks less than the sine window.
    window = new double[length];
    for (int i = 0; i < length; i++) {
      double sine = StrictMath.sin(Math.PI * (i + 0.5) / length);
      window[i] = StrictMath.sin(Math.PI / 2 * sine * sine);
    }
    for (Span span : spans) {
      for (long at = span.start() - length / 2; at < span.end(); at += length / 2) {
        frames.add(new Frame(span, (int) at));
      }
    }
  }

  int count() {
    return frames.size();
  }

  int bands() {
    return edges.length - 1;
  }

  /** How many coefficients a band has. */
  int width(int band) {
    return edges[band + 1] - edges[band];
  }

  double centreHz(int band) {
    return binHz * (edges[band] + edges[band + 1] - 2) / 4;
  }

  /** How many bands have their centre below a frequency. */
  int bandsBelow(double hz) {
    return (int) IntStream.range(0, bands()).filter(band -> centreHz(band) < hz).count();
  }

  /** The middle half of a frame. Those of all frames tile the spans. */
  Span core(int frame) {
    Frame at = frames.get(frame);
    long start = Math.min(at.span.end(), Math.max(at.span.start(), at.start + length / 4));
    return new Span(start, Math.max(start, Math.min(at.span.end(), at.start + 3L * length / 4)));
  }

  /** The cores of the chosen frames, joined where they touch within a span. */
  List<Span> cores(IntPredicate chosen) {
    List<Span> runs = new ArrayList<>();
    for (int frame = 0; frame < count(); frame++) {
      if (chosen.test(frame)) {
        boolean goesOn = follows(frame) && chosen.test(frame - 1);
        long start = goesOn ? runs.remove(runs.size() - 1).start() : core(frame).start();
        runs.add(new Span(start, core(frame).end()));
      }
    }
    return runs.stream().filter(run -> run.length() > 0).toList();
  }

  /** Whether a frame exists and overlaps the one before it. */
  boolean follows(int frame) {
    return frame > 0
        && frame < count()
        && frames.get(frame).span.equals(frames.get(frame - 1).span);
  }

  /** The bands of a frame. */
  double[][][] read(int frame) {
    Frame at = frames.get(frame);
    double[][][] bands = new double[bands()][][];
    Arrays.setAll(bands, band -> new double[width(band)][rows.length]);
    boolean inside = at.start >= at.span.start() && at.start + length <= at.span.end();
    double[] buffer = new double[length + 1];
    for (int channel = 0; channel < rows.length; channel++) {
      float[] row = rows[channel];
      for (int i = 0; i < length; i++) {
        buffer[i] = window[i] * row[inside ? at.start + i : mirrored(at.start + i, at.span)];
      }
      fft.realForward(buffer);
      // The transform keeps Nyquist's coefficient in the place of the imaginary part at 0 Hz.
      buffer[length] = buffer[1];
      buffer[1] = 0;
      for (int band = 0; band < bands.length; band++) {
        for (int k = 0; k < bands[band].length; k++) {
          bands[band][k][channel] = buffer[edges[band] + k];
        }
      }
    }
    return bands;
  }

  /** For each band, the channels' covariance for one coefficient, over weighted frames. */
  double[][][] covariances(IntToDoubleFunction weight) {
    double[] weights = IntStream.range(0, count()).mapToDouble(weight).toArray();
    Block[][] sums = new Block[PARTS][bands()];
    Parallel.forEach(
        PARTS,
        part -> {
          Arrays.setAll(sums[part], band -> new Block(rows.length, rows.length));
          for (int frame = part; frame < count(); frame += PARTS) {
            double[][][] bands = weights[frame] > 0 ? read(frame) : NOTHING;
            for (int band = 0; band < bands.length; band++) {
              Block x = Block.of(Matrices.scale(bands[band], Math.sqrt(weights[frame])));
              sums[part][band].addTransposedProduct(x, x, width(band));
            }
          }
        });
    double total = Arrays.stream(weights).sum();
    double[][][] covariances = new double[bands()][][];
    for (int band = 0; band < bands(); band++) {
      for (int part = 1; part < PARTS; part++) {
        sums[0][band].add(sums[part][band]);
      }
      covariances[band] = Matrices.scale(sums[0][band].toMatrix(), 1 / (total * width(band)));
    }
    return covariances;
  }

  /** Subtracts the artifacts from the rows, once all are estimated. */
  void subtract(Estimator estimator) {
    float[][] artifact = signal(estimator);
    for (int channel = 0; channel < rows.length; channel++) {
      for (int t = 0; t < rows[channel].length; t++) {
        rows[channel][t] -= artifact[channel][t];
      }
    }
  }

  /** The estimates of all frames, added up to a new signal. */
  float[][] signal(Estimator estimator) {
    float[][] sum = new float[rows.length][rows[0].length];
    // Every second frame at a time, so that no two threads add to one sample.
    for (int first : new int[] {0, 1}) {
      Parallel.forEach(
          (count() + 1 - first) / 2,
          i -> add(frames.get(2 * i + first), estimator.artifact(2 * i + first), sum));
    }
    return sum;
  }

  private void add(Frame at, double[][][] bands, float[][] out) {
    int from = (int) Math.max(0, at.span.start() - at.start);
    int to = (int) Math.min(length, at.span.end() - at.start);
    for (int channel = 0; channel < rows.length && bands.length > 0; channel++) {
      double[] buffer = wave(bands, channel);
      for (int i = from; i < to; i++) {
        out[channel][at.start + i] += (float) (window[i] * buffer[i]);
      }
    }
  }

  /** One column of some bands as samples, still under the window. */
  double[] wave(double[][][] bands, int column) {
    double[] buffer = new double[length + 1];
    for (int band = 0; band < bands.length; band++) {
      for (int k = 0; k < bands[band].length; k++) {
        buffer[edges[band] + k] = bands[band][k][column];
      }
    }
    buffer[1] = buffer[length];
    fft.realInverse(buffer, true);
    return Arrays.copyOf(buffer, length);
  }

  private static int mirrored(int sample, Span span) {
    long period = Math.max(1, 2 * (span.length() - 1));
    long place = Math.floorMod(sample - span.start(), period);
    return (int) (span.start() + Math.min(place, period - place));
  }
}
