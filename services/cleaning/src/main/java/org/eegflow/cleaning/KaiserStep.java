package org.eegflow.cleaning;

import static org.eegflow.cleaning.Workpiece.text;
import static org.eegflow.dsp.internal.Checks.require;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eegflow.dsp.filter.Fir;
import org.eegflow.dsp.internal.Numbers;
import org.eegflow.dsp.internal.Parallel;
import org.eegflow.dsp.internal.linalg.Moments;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Span;
import org.eegflow.pipeline.step.Kind;
import org.eegflow.pipeline.step.Option;
import org.eegflow.pipeline.step.Options;
import org.eegflow.pipeline.step.Service;
import org.eegflow.pipeline.step.StepSpec;

/** The {@code kaiser} step. It takes off each stretch's mean first, so it cannot stream. */
public final class KaiserStep extends CleaningStep {
  private static final Option<Double> PASS =
      Option.required("pass", Kind.POSITIVE, "The edge of the pass band in Hz.");
  private static final Option<Double> STOP =
      Option.required(
          "stop",
          Kind.POSITIVE,
          "The edge of the stop band in Hz: below pass for a high-pass, above it for a low-pass.");

  @Override
  public StepSpec spec() {
    return StepSpec.of(
        "kaiser",
        Service.CLEANING,
        "High-pass or low-pass of the EEG channels by a Kaiser FIR with 60 dB and no delay.",
        PASS,
        STOP);
  }

  @Override
  public void check(Options options) {
    require(!options.get(PASS).equals(options.get(STOP)), "pass and stop must differ");
  }

  @Override
  Optional<String> reasonToLeaveOut(Options options, Header input) {
    if (isLowpass(options) && options.get(STOP) >= input.rateHz() / 2) {
      return Optional.of(
          text(
              "the low-pass is left out, as %s Hz does not lie below Nyquist (%s Hz)",
              Numbers.plain(options.get(STOP)), Numbers.plain(input.rateHz() / 2)));
    }
    return Optional.empty();
  }

  /** A copy of one stretch, and the transform's blocks. */
  @Override
  long workingBytes(Options options, Header input) {
    int taps = design(options, input.rateHz()).taps().length;
    return scratchBytes(input, 1) + 64L * taps * Double.BYTES;
  }

  @Override
  void clean(Options options, Workpiece work) {
    Fir fir = design(options, work.rateHz());
    boolean lowpass = isLowpass(options);
    float[][] rows = work.rows(work.header().rows(Workpiece::isEeg));
    List<Span> stretches = work.stretches();
    work.changeSurely(
        () ->
            Parallel.forEach(
                rows.length,
                row -> {
                  for (Span span : stretches) {
                    double mean = Moments.mean(rows[row], List.of(span));
                    fir.apply(rows[row], span, Fir.Edge.HOLD, mean, lowpass ? mean : 0, rows[row]);
                  }
                }));
    String kind = lowpass ? "low-pass" : "high-pass";
    String pass = Numbers.plain(options.get(PASS));
    String stop = Numbers.plain(options.get(STOP));
    String taps = Integer.toString(fir.taps().length);
    work.info(
        "filter-designed",
        text("Kaiser %s with %s taps, passing %s Hz and stopping %s Hz", kind, taps, pass, stop),
        Map.of("kind", kind, "passHz", pass, "stopHz", stop, "taps", taps));
  }

  private static boolean isLowpass(Options options) {
    return options.get(PASS) < options.get(STOP);
  }

  private static Fir design(Options options, double rateHz) {
    return Fir.kaiser(options.get(PASS), options.get(STOP), rateHz);
  }
}
