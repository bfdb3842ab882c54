package org.eegflow.spectrogram;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Span;
import org.eegflow.dsp.spectrum.Welch;
import org.eegflow.pipeline.cut.BadTime;
import org.eegflow.pipeline.message.Chunk;
import org.eegflow.pipeline.state.SampleBuffer;
import org.eegflow.pipeline.step.Processor;
import org.eegflow.pipeline.step.StepContext;

/** Welch's density of one passing row. No segment spans a gap, or is bad or incomplete. */
final class RunningWelch implements Processor {
  private final Welch welch;
  private final int row;
  private final BadTime bad;
  private final Consumer<Optional<Spectrum>> done;
  private final SampleBuffer held;
  private final double[] sum;
  private final long[] count;

  /** At the end, {@code done} gets the spectrum, or nothing if there was no whole segment. */
  RunningWelch(
      Welch welch, Header header, int row, StepContext context, Consumer<Optional<Spectrum>> done) {
    this.welch = welch;
    this.row = row;
    bad = new BadTime(header);
    this.done = done;
    held = context.state().buffer("held");
    sum = context.state().doubles("sum", welch.segment().bins());
    count = context.state().longs("count", 1);
  }

  @Override
  public void accept(Chunk chunk) {
    held.append(new Chunk(chunk.start(), new float[][] {chunk.rows()[row]}));
    int length = welch.segment().length();
    while (held.start() + length <= held.end()) {
      float[] stored = new float[length];
      held.copy(0, held.start(), stored, length);
      double[] segment = new double[length];
      Arrays.setAll(segment, i -> stored[i]);
      double[] density = welch.density(segment);
      if (Double.isFinite(density[0])
          && !bad.touches(new Span(held.start(), held.start() + length))) {
        Arrays.setAll(sum, bin -> sum[bin] + density[bin]);
        count[0]++;
      }
      held.discardBefore(held.start() + welch.hop());
    }
  }

  @Override
  public void endStretch() {
    held.discardBefore(held.end());
  }

  @Override
  public void finish() {
    done.accept(
        count[0] == 0
            ? Optional.empty()
            : Optional.of(
                new Spectrum(
                    welch.segment().hz(1),
                    Arrays.stream(sum).map(total -> total / count[0]).toArray())));
  }
}
