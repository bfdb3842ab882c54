package org.eegflow.filtering;

import static org.eegflow.dsp.internal.Checks.require;

import java.util.ArrayList;
import java.util.List;
import org.eegflow.dsp.filter.Resampler;
import org.eegflow.dsp.internal.Numbers;
import org.eegflow.dsp.internal.Parallel;
import org.eegflow.dsp.signal.ChannelType;
import org.eegflow.dsp.signal.Gap;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Span;
import org.eegflow.pipeline.message.Chunk;
import org.eegflow.pipeline.state.SampleBuffer;
import org.eegflow.pipeline.step.Kind;
import org.eegflow.pipeline.step.Option;
import org.eegflow.pipeline.step.Options;
import org.eegflow.pipeline.step.Plan;
import org.eegflow.pipeline.step.Processor;
import org.eegflow.pipeline.step.Service;
import org.eegflow.pipeline.step.Step;
import org.eegflow.pipeline.step.StepContext;
import org.eegflow.pipeline.step.StepSpec;

/** The {@code resample} step. Each continuous stretch is resampled by itself. */
public final class ResampleStep implements Step {
  private static final Option<Double> RATE =
      Option.required(
          "rate",
          Kind.POSITIVE.where("a number above 0, up to 100000", hz -> hz <= 100_000),
          "The new sampling rate in Hz.");
  private static final Option<Resampler.Padding> PADDING =
      Option.of(
          "padding",
          Kind.choice(Resampler.Padding.class),
          "zeros",
          "What lies beyond the ends: zeros, as in SciPy, or the edge values, so that an offset does not ring.");

  @Override
  public StepSpec spec() {
    return StepSpec.of(
        "resample",
        Service.FILTERING,
        "Changes the sampling rate, as SciPy's resample_poly. Trigger channels keep their codes.",
        RATE,
        PADDING);
  }

  @Override
  public Plan plan(Options options, Header input) {
    require(
        input.windows().isEmpty() && input.epochs() == null, "must come before windows and epochs");
    Resampler resampler = Resampler.between(input.rateHz(), options.get(RATE));
    if (resampler.up() == resampler.down()) {
      return Plan.headerOnly(
          input, context -> context.info("resampled", "the signal already has this rate"));
    }
    Header output = resampled(input, resampler, options.get(RATE));
    return Plan.streaming(
        output,
        context -> {
          context.info(
              "resampled",
              "from "
                  + Numbers.plain(input.rateHz())
                  + " to "
                  + Numbers.plain(output.rateHz())
                  + " Hz, by "
                  + resampler.up()
                  + "/"
                  + resampler.down());
          return new Resampling(resampler, options.get(PADDING), input, context);
        });
  }

  private static Header resampled(Header input, Resampler resampler, double wantedHz) {
    double rateHz = input.rateHz() * resampler.up() / resampler.down();
    Header.Builder output =
        input.edit().rateHz(Math.abs(rateHz / wantedHz - 1) < 1e-11 ? wantedHz : rateHz);
    if (input.isLive()) {
      return output.build();
    }
    List<Span> stretches = input.timeline().stretches();
    List<Gap> gaps = new ArrayList<>();
    long samples = 0;
    for (int i = 0; i < stretches.size(); i++) {
      long length = stretches.get(i).length();
      samples += resampler.outputLength(length);
      if (i < input.gaps().size()) {
        double seconds = input.gaps().get(i).seconds() - overhangSeconds(resampler, length, input);
        gaps.add(new Gap(samples, Math.max(0, seconds)));
      }
    }
    return output.samples(samples).gaps(gaps).build();
  }

  /** The output's length is rounded up, which shortens the gap after it. */
  private static double overhangSeconds(Resampler resampler, long length, Header input) {
    return ((double) resampler.outputLength(length) * resampler.down() / resampler.up() - length)
        / input.rateHz();
  }

  private static final class Resampling implements Processor {
    private final Resampler resampler;
    private final Resampler.Padding padding;
    private final Header input;
    private final StepContext context;
    private final SampleBuffer pending;
    private final long[] emitted;

    Resampling(Resampler resampler, Resampler.Padding padding, Header input, StepContext context) {
      this.resampler = resampler;
      this.padding = padding;
      this.input = input;
      this.context = context;
      pending = context.state().buffer("pending");
      emitted = context.state().longs("emitted", 1);
    }

    @Override
    public void accept(Chunk chunk) {
      pending.append(chunk);
      emitUpTo(resampler.settledBy(arrived().length()));
      long needed = resampler.inputFor(new Span(emitted[0], emitted[0] + 1)).start();
      pending.discardBefore(arrived().start() + needed);
    }

    @Override
    public void endStretch() {
      emitUpTo(resampler.outputLength(arrived().length()));
      context.emitGap(-overhangSeconds(resampler, arrived().length(), input));
      pending.discardBefore(pending.end());
      emitted[0] = 0;
    }

    private Span arrived() {
      return new Span(context.stretch().start(), pending.end());
    }

    private void emitUpTo(long end) {
      Span signal = arrived();
      while (emitted[0] < end) {
        float[][] rows = new float[input.channels().size()][];
        Span part = new Span(emitted[0], Math.min(end, emitted[0] + Chunk.fullLength(rows.length)));
        Parallel.forEach(
            rows.length,
            part.length() * rows.length,
            row ->
                rows[row] =
                    input.channels().get(row).type() == ChannelType.TRIGGER
                        ? resampler.hold(pending, row, signal, part)
                        : resampler.resample(pending, row, signal, part, padding));
        emitted[0] = part.end();
        context.emit(rows);
      }
    }
  }
}
