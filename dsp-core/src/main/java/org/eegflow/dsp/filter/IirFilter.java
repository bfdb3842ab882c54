package org.eegflow.dsp.filter;

import java.util.Arrays;
import java.util.List;
import org.eegflow.dsp.internal.Numbers;
import org.eegflow.dsp.internal.Parallel;

/**
 * A recursive filter as second-order sections, from {@link Butterworth}. Immutable, so threads may
 * share it. One NaN spreads over its whole channel.
 *
 * <pre>{@code
 * Butterworth.highpass(4, 0.5, 200).filtfilt(channels);
 * }</pre>
 */
public final class IirFilter {
  /** What is left of a transient once it counts as gone: far below float32's resolution. */
  private static final double SETTLED = 1e-9;

  private final List<Section> sections;
  private final List<double[]> passes;
  private final int poles;
  private final double rateHz;
  private final long settlingSamples;

  IirFilter(List<Section> design, int poles, double rateHz) {
    sections = design.size() == 1 ? List.of(design.get(0), Section.IDENTITY) : List.copyOf(design);
    passes = Sections.passes(sections);
    this.poles = poles;
    this.rateHz = rateHz;
    double radius = sections.stream().mapToDouble(Section::poleRadius).max().orElseThrow();
    double samples = StrictMath.log(SETTLED) / StrictMath.log(Math.min(radius, 1 - 1e-12));
    settlingSamples = (long) Math.ceil(samples) + padding() + 1;
  }

  public int poles() {
    return poles;
  }

  /** The amplitude gain of one pass. Zero-phase filtering squares it. */
  public double gainAt(double hz) {
    double gain = 1;
    for (Section section : sections) {
      gain *= section.gainAt(2 * Math.PI * hz / rateHz);
    }
    return gain;
  }

  /**
   * Filters rows of one length in place, forward and backward, as MATLAB's {@code filtfilt}: odd
   * reflection by three times the number of poles, and steady-state initial conditions. Rows too
   * short for that are reflected by what they have. Eight rows cost as much as one.
   */
  public void filtfilt(double[]... rows) {
    filtfilt(List.of(this), rows);
  }

  /**
   * A copy of some rows after each filter's {@link #filtfilt(double[]...)} in turn.
   *
   * @hidden
   */
  public static double[][] filtered(List<IirFilter> filters, float[][] rows) {
    double[][] copy = new double[rows.length][];
    Arrays.setAll(copy, row -> Numbers.widened(rows[row]));
    filtfilt(filters, copy);
    return copy;
  }

  private static void filtfilt(List<IirFilter> filters, double[][] rows) {
    if (filters.isEmpty() || rows.length == 0 || rows[0].length == 0) {
      return;
    }
    int length = rows[0].length;
    int margin = padding(filters);
    Parallel.forEach(
        Lanes.groups(rows.length),
        group -> {
          Lanes lanes = new Lanes(length, margin);
          lanes.load(rows, group);
          lanes.filtfilt(filters);
          lanes.store(rows, group);
        });
  }

  List<double[]> passes() {
    return passes;
  }

  /** At least two, because no kernel runs one. */
  List<Section> sections() {
    return sections;
  }

  int padding() {
    return 3 * poles;
  }

  /** The most that any of them reflects. */
  static int padding(List<IirFilter> filters) {
    int most = 0;
    for (IirFilter filter : filters) {
      most = Math.max(most, filter.padding());
    }
    return most;
  }

  /** Two delays for each section, for one group of lanes. */
  int stateSize() {
    return 2 * sections.size() * Lanes.WIDTH;
  }

  /** How many samples the slowest pole needs to die away. */
  long settlingSamples() {
    return settlingSamples;
  }
}
