package org.eegflow.spectrogram;

import static org.eegflow.dsp.internal.Checks.require;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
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

  private long[] readyFrames() {
    long latest = pending.end() - settings.frameSamples();
    return series.stream()
        .flatMapToLong(
            one ->
                IntStream.range(0, FRAMES_AT_ONCE)
                    .mapToLong(one::frameStart)
                    .takeWhile(start -> start <= latest))
        .distinct()
        .sorted()
        .limit(FRAMES_AT_ONCE)
        .toArray();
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
