package org.eegflow.spectrogram;

import static org.eegflow.dsp.internal.Checks.require;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.eegflow.dsp.internal.Numbers;
import org.eegflow.dsp.signal.WindowSet;
import org.eegflow.dsp.spectrum.FrameSpectra;
import org.eegflow.dsp.spectrum.FrameSpectra.Frame;
import org.eegflow.pipeline.message.Chunk;
import org.eegflow.pipeline.state.SampleBuffer;
import org.eegflow.pipeline.step.Processor;
import org.eegflow.pipeline.step.StepContext;

/** Transforms each frame that any window needs once, and hands it to all that need it. */
final class Spectrograms implements Processor {
  private static final int FRAMES_AT_ONCE = 32;

  private final Settings settings;
  private final SampleBuffer pending;
  private final List<WindowSeries> series = new ArrayList<>();
  private final FrameSpectra spectra;

  Spectrograms(Settings settings, List<WindowSet> sets, StepContext context) {
    this.settings = settings;
    pending = context.state().buffer("pending");
    spectra = new FrameSpectra(settings.periodogram(), settings.bins(), settings.height());
    Painter painter = new Painter(settings);
    sets.forEach(set -> series.add(new WindowSeries(set, settings, painter, context)));
    context.info(
        "spectrogram-settings",
        "Hann frames of "
            + settings.frameSamples()
            + " samples every "
            + settings.hopSamples()
            + ", "
            + Numbers.plain(settings.lowHz())
            + " to "
            + Numbers.plain(settings.highHz())
            + " Hz, as "
            + settings.width()
            + " x "
            + settings.height()
            + " pixels");
  }

  @Override
  public void accept(Chunk chunk) {
    pending.append(chunk);
    for (long[] starts = readyFrames(); starts.length > 0; starts = readyFrames()) {
      Frame[] frames = transform(starts);
      for (int i = 0; i < starts.length; i++) {
        for (WindowSeries one : series) {
          one.offer(starts[i], frames[i]);
        }
      }
    }
    series.forEach(one -> one.drawIfPassed(pending.end()));
    pending.discardBefore(series.stream().mapToLong(one -> one.frameStart(0)).min().orElseThrow());
  }

  @Override
  public void endStretch() {
    series.forEach(WindowSeries::endStretch);
    pending.discardBefore(pending.end());
  }

  /** Merges the starts that each series wants next, as far as their samples have come. */
  private long[] readyFrames() {
    long[] starts = new long[FRAMES_AT_ONCE];
    long[] wanted = new long[series.size()];
    int[] taken = new int[series.size()];
    for (int count = 0; count < starts.length; count++) {
      long first = Long.MAX_VALUE;
      for (int i = 0; i < wanted.length; i++) {
        if (count == 0 || wanted[i] == starts[count - 1]) {
          wanted[i] = series.get(i).frameStart(taken[i]++);
        }
        first = Math.min(first, wanted[i]);
      }
      if (first > pending.end() - settings.frameSamples()) {
        return Arrays.copyOf(starts, count);
      }
      starts[count] = first;
    }
    return starts;
  }

  private Frame[] transform(long[] starts) {
    Frame[] frames = spectra.of(pending, settings.rows(), starts, settings.arrays());
    for (Frame frame : frames) {
      for (int channel = 0; channel < settings.rows().length; channel++) {
        require(
            !Float.isNaN(frame.column()[channel][0]),
            "%s has missing (NaN) or infinite samples; put a repair-gaps step first",
            settings.names().get(channel));
      }
    }
    return frames;
  }
}
