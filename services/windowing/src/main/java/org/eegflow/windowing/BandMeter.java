package org.eegflow.windowing;

import static org.eegflow.dsp.internal.Checks.require;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import org.eegflow.dsp.filter.IirFilter;
import org.eegflow.dsp.internal.Numbers;
import org.eegflow.dsp.signal.Span;
import org.eegflow.dsp.spectrum.Periodogram;
import org.eegflow.dsp.spectrum.Taper;
import org.eegflow.dsp.spectrum.Welch;
import org.eegflow.pipeline.message.AuditEvent;
import org.eegflow.pipeline.step.StepContext;
import org.jspecify.annotations.Nullable;

/** Measures the power of bands in pieces of one length. Threads may share one. */
final class BandMeter {
  private final int samples;
  private final @Nullable Welch welch;
  private final Periodogram spectrum;
  private final List<String> names = new ArrayList<>();
  private final List<String> leftOut = new ArrayList<>();

  /** Bands with the same filters share a spectrum. */
  private final Map<List<Band.Filter>, Pass> passes = new LinkedHashMap<>();

  private int columns;

  private record Pass(List<IirFilter> filters, List<Integer> columns, List<Span> bins) {
    Span allBins() {
      Span all = bins.get(0);
      for (Span one : bins) {
        all = new Span(Math.min(all.start(), one.start()), Math.max(all.end(), one.end()));
      }
      return all;
    }
  }

  /**
   * Bands that the spectrum cannot resolve are left out.
   *
   * @param welch null for one periodogram of the whole piece, with no taper
   * @param total whether a last column holds the unfiltered power over the span of all bands
   */
  BandMeter(List<Band> bands, int samples, @Nullable Welch welch, boolean total, double rateHz) {
    this.samples = samples;
    this.welch = welch;
    spectrum = welch == null ? new Periodogram(Taper.boxcar(samples), rateHz) : welch.segment();
    DoubleSummaryStatistics edges = new DoubleSummaryStatistics();
    for (Band band : bands) {
      String what =
          band.name()
              + " ("
              + Numbers.plain(band.lowHz())
              + " to "
              + Numbers.plain(band.highHz())
              + " Hz)";
      String nyquist = "Nyquist (" + Numbers.plain(rateHz / 2) + " Hz)";
      if (band.lowHz() >= rateHz / 2) {
        leftOut.add(what + " is left out, as it lies above " + nyquist);
      } else if (spectrum.binsBetween(band.lowHz(), band.highHz()).length() < 2) {
        leftOut.add(
            what
                + " is left out, as it holds fewer than two frequencies "
                + Numbers.plain(spectrum.hz(1))
                + " Hz apart");
      } else {
        if (band.highHz() > rateHz / 2) {
          leftOut.add(what + " ends at " + nyquist);
        }
        names.add(band.name());
        add(band, rateHz);
        edges.accept(band.lowHz());
        edges.accept(band.highHz());
      }
    }
    require(!names.isEmpty(), "no band can be measured: %s", String.join("; ", leftOut));
    if (total) {
      add(new Band("total", edges.getMin(), edges.getMax(), List.of()), rateHz);
    }
  }

  private void add(Band band, double rateHz) {
    Consumer<String> warn = text -> leftOut.add(band.name() + ": " + text);
    Pass pass =
        passes.computeIfAbsent(
            band.filters(),
            filters ->
                new Pass(
                    filters.stream()
                        .flatMap(filter -> filter.design(rateHz, warn).stream())
                        .toList(),
                    new ArrayList<>(),
                    new ArrayList<>()));
    pass.columns().add(columns++);
    pass.bins().add(spectrum.binsBetween(band.lowHz(), band.highHz()));
  }

  int samples() {
    return samples;
  }

  int columns() {
    return columns;
  }

  /** The bands that are measured, in the order of the columns. */
  List<String> names() {
    return names;
  }

  void report(String over, StepContext context) {
    String method = welch == null ? "periodogram" : "Welch's method";
    String resolution = Numbers.plain(spectrum.hz(1));
    context.audit(
        AuditEvent.Level.INFO,
        "bands-measured",
        String.join(", ", names)
            + " over "
            + over
            + ", by "
            + method
            + " at a resolution of "
            + resolution
            + " Hz",
        Map.of("bands", String.join(", ", names), "over", over, "resolutionHz", resolution));
    leftOut.forEach(context::leftOut);
  }

  /**
   * The powers as pieces x columns. Eight pieces are filtered as quickly as one.
   *
   * @param isBad whether a part of the piece at an index is bad
   */
  double[][] measure(float[][] pieces, BiPredicate<Integer, Span> isBad) {
    double[][] powers = new double[pieces.length][columns];
    for (Pass pass : passes.values()) {
      Span wanted = welch == null ? pass.allBins() : new Span(0, spectrum.bins());
      double[][] densities =
          welch == null
              ? spectrum.densities(pieces, pass.filters(), wanted)
              : densities(welch, IirFilter.filtered(pass.filters(), pieces), isBad);
      for (int i = 0; i < pieces.length; i++) {
        double[] density = densities[i];
        for (int band = 0; band < pass.bins().size(); band++) {
          powers[i][pass.columns().get(band)] =
              trapezoid(density, wanted.start(), pass.bins().get(band)) * spectrum.hz(1);
        }
      }
    }
    return powers;
  }

  /** Where a piece has several segments, the bad ones stay out of its mean. */
  private double[][] densities(Welch method, double[][] pieces, BiPredicate<Integer, Span> isBad) {
    int[] starts = method.starts(List.of(new Span(0, samples)), Integer.MAX_VALUE);
    double[][] densities = new double[pieces.length][];
    Arrays.setAll(
        densities,
        i -> {
          int[] good =
              Arrays.stream(starts)
                  .filter(
                      start -> !isBad.test(i, new Span(start, (long) start + spectrum.length())))
                  .toArray();
          if (starts.length == 1 || good.length == starts.length) {
            return method.density(pieces[i]);
          }
          double[] mean = new double[spectrum.bins()];
          Arrays.fill(mean, good.length == 0 ? Double.NaN : 0);
          for (int start : good) {
            double[] one =
                method.density(Arrays.copyOfRange(pieces[i], start, start + spectrum.length()));
            Arrays.setAll(mean, bin -> mean[bin] + one[bin] / good.length);
          }
          return mean;
        });
    return densities;
  }

  /** The densities start at bin {@code origin}. */
  private static double trapezoid(double[] density, long origin, Span bins) {
    int first = (int) (bins.start() - origin);
    int last = (int) (bins.end() - origin) - 1;
    double sum = (density[first] + density[last]) / 2;
    for (int bin = first + 1; bin < last; bin++) {
      sum += density[bin];
    }
    return sum;
  }
}
