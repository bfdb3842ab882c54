package org.eegflow.filtering;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.eegflow.dsp.filter.Butterworth;
import org.eegflow.dsp.filter.IirFilter;
import org.eegflow.dsp.internal.Numbers;
import org.eegflow.pipeline.message.AuditEvent;
import org.eegflow.pipeline.step.StepContext;

/** The filters that a step really builds at one sampling rate, and those it must leave out. */
final class FilterDesign {
  private final double rateHz;
  private final List<Built> built = new ArrayList<>();
  private final List<String> leftOut = new ArrayList<>();

  private record Built(IirFilter filter, String name, double[] edgesHz) {}

  FilterDesign(double rateHz) {
    this.rateHz = rateHz;
  }

  void highpass(int order, double hz) {
    built.add(new Built(Butterworth.highpass(order, hz, rateHz), "high-pass", new double[] {hz}));
  }

  void lowpass(int order, double hz) {
    if (fits("the low-pass at " + Numbers.plain(hz) + " Hz", hz)) {
      built.add(new Built(Butterworth.lowpass(order, hz, rateHz), "low-pass", new double[] {hz}));
    }
  }

  void bandpass(int order, double lowHz, double highHz) {
    if (fits(
        "the band-pass becomes a high-pass: its upper edge of " + Numbers.plain(highHz) + " Hz",
        highHz)) {
      IirFilter filter = Butterworth.bandpass(order, lowHz, highHz, rateHz);
      built.add(new Built(filter, "band-pass", new double[] {lowHz, highHz}));
    } else {
      highpass(order, lowHz);
    }
  }

  /** The name says what it is in a warning: "the notch at 60 Hz". */
  void bandstop(String name, int order, double lowHz, double highHz) {
    if (fits(name, highHz)) {
      IirFilter filter = Butterworth.bandstop(order, lowHz, highHz, rateHz);
      built.add(new Built(filter, "band-stop", new double[] {lowHz, highHz}));
    }
  }

  List<IirFilter> filters() {
    return built.stream().map(Built::filter).toList();
  }

  void report(StepContext context, boolean causal) {
    leftOut.forEach(context::leftOut);
    int passes = causal ? 1 : 2;
    for (Built one : built) {
      String edges = Arrays.stream(one.edgesHz()).mapToObj(Numbers::plain).collect(joining(" to "));
      String gain =
          String.format(
              Locale.ROOT, "%.2f", passes * 20 * Math.log10(one.filter().gainAt(one.edgesHz()[0])));
      String poles = Integer.toString(passes * one.filter().poles());
      String phase = causal ? "causal" : "zero-phase";
      context.audit(
          AuditEvent.Level.INFO,
          "filter-designed",
          phase
              + " Butterworth "
              + one.name()
              + ", "
              + edges
              + " Hz, "
              + poles
              + " poles in effect, "
              + gain
              + " dB at the cutoff",
          Map.of(
              "kind",
              one.name(),
              "phase",
              phase,
              "edgesHz",
              edges,
              "poles",
              poles,
              "cutoffGainDb",
              gain));
    }
  }

  private boolean fits(String name, double highestHz) {
    if (highestHz >= rateHz / 2) {
      leftOut.add(
          name
              + " is left out, as it does not lie below Nyquist ("
              + Numbers.plain(rateHz / 2)
              + " Hz)");
      return false;
    }
    return true;
  }
}
