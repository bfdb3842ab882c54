package org.eegflow.ingestion;

import java.util.ArrayList;
import java.util.List;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Span;
import org.eegflow.pipeline.cut.BadTime;
import org.eegflow.pipeline.cut.Batches;
import org.eegflow.pipeline.cut.Cutter;
import org.eegflow.pipeline.cut.Grid;
import org.eegflow.pipeline.cut.Ranges;
import org.eegflow.pipeline.message.Result;
import org.eegflow.pipeline.step.Kind;
import org.eegflow.pipeline.step.Length;
import org.eegflow.pipeline.step.Option;
import org.eegflow.pipeline.step.Options;
import org.eegflow.pipeline.step.Plan;
import org.eegflow.pipeline.step.Service;
import org.eegflow.pipeline.step.Step;
import org.eegflow.pipeline.step.StepSpec;

/** The {@code signal-quality} step. */
public final class SignalQualityStep implements Step {
  private static final Option<Length> EVERY =
      Option.of(
          "every",
          Kind.LENGTH_OF_TIME,
          "1s",
          "The length of the intervals, which follow one another.");
  private static final Option<List<Double>> MAINS =
      Option.of(
          "mains",
          Kind.POSITIVE.list(),
          List.of(50, 60),
          "The mains frequencies in Hz. The one with the most power counts.");
  private static final Option<Double> PEAK_TO_PEAK =
      Option.of(
          "peak-to-peak",
          Kind.POSITIVE,
          200,
          "The peak-to-peak amplitude in uV above which the score falls.");
  private static final Option<List<String>> CHANNELS =
      Option.optional("channels", Kind.CHANNELS, "The channels to measure. By default all EEG.");

  private static final Option<Integer> TRACE_RATE =
      Option.of(
          "trace-rate",
          Kind.whole(0, 1000),
          0,
          "For a live feed, how many points a second of each channel go to the console's traces. 0 sends none.");

  @Override
  public StepSpec spec() {
    return StepSpec.of(
        "signal-quality",
        Service.INGESTION,
        "Measures each channel at intervals: rms, peak-to-peak, flat-share, mains-share, and a quality score from 0 to 1. Put it before the filters.",
        EVERY,
        MAINS,
        PEAK_TO_PEAK,
        CHANNELS,
        TRACE_RATE);
  }

  @Override
  public Plan plan(Options options, Header input) {
    int[] rows = Batches.rows(options.find(CHANNELS), input);
    double rateHz = input.rateHz();
    int samples = Cutter.checkedLength("an interval", options.get(EVERY).samples(rateHz), input);
    Grid grid = Grid.endless(options.get(EVERY), rateHz);
    return Plan.observing(
        input,
        context -> {
          QualityMeter meter =
              new QualityMeter(samples, rateHz, options.get(MAINS), options.get(PEAK_TO_PEAK));
          BadTime bad = new BadTime(input);
          Cutter.Reader reader =
              (whole, held) -> {
                float[] piece = new float[samples];
                for (Ranges.Range range : whole) {
                  List<Result.Metric> metrics = new ArrayList<>();
                  LiveTrace trace =
                      input.isLive() && options.get(TRACE_RATE) > 0
                          ? new LiveTrace(rows.length, samples, rateHz, options.get(TRACE_RATE))
                          : null;
                  for (int row : rows) {
                    held.copy(row, range.start(), piece, samples);
                    Channel channel = input.channels().get(row);
                    if (trace != null) {
                      trace.add(channel, piece);
                    }
                    double[] values = meter.measure(piece);
                    values[QualityMeter.SCORE] *=
                        input.isBad(channel)
                            ? 0
                            : 1 - bad.share(new Span(range.start(), range.end()));
                    for (int i = 0; i < values.length; i++) {
                      metrics.add(
                          new Result.Metric(
                              QualityMeter.NAMES.get(i),
                              range.number(),
                              context.secondsAt(range.end()),
                              channel.label(),
                              Batches.rounded(values[i]),
                              i < QualityMeter.AMPLITUDES ? channel.unit() : Batches.SHARE));
                    }
                  }
                  Batches.publish(metrics, context);
                  if (trace != null) {
                    context.publish(trace.toResult(context.secondsAt(range.end())));
                  }
                }
              };
          return new Cutter(grid.ranges(0, samples, rateHz, context), reader, context);
        });
  }
}
