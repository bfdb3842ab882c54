package org.eegflow.spectrogram;

import static org.eegflow.dsp.internal.Checks.require;

import java.util.List;
import java.util.stream.IntStream;
import org.eegflow.dsp.internal.Numbers;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Span;
import org.eegflow.dsp.signal.WindowSet;
import org.eegflow.dsp.spectrum.Periodogram;
import org.eegflow.dsp.spectrum.Taper;
import org.eegflow.formats.internal.SafeText;
import org.eegflow.pipeline.cut.BadTime;
import org.eegflow.pipeline.step.Kind;
import org.eegflow.pipeline.step.Length;
import org.eegflow.pipeline.step.Option;
import org.eegflow.pipeline.step.Options;
import org.eegflow.pipeline.step.Plan;
import org.eegflow.pipeline.step.Service;
import org.eegflow.pipeline.step.SkipException;
import org.eegflow.pipeline.step.Step;
import org.eegflow.pipeline.step.StepSpec;
import org.eegflow.plots.ColorMap;

/** The {@code spectrogram} step. */
public final class SpectrogramStep implements Step {
  private static final Option<List<Integer>> SIZE =
      Option.of(
          "size",
          Kind.whole(8, 4096)
              .list()
              .where("8 to 4096 pixels, or [width, height]", s -> s.size() == 1 || s.size() == 2),
          224,
          "The size of each picture.");
  private static final Option<Length> FRAME =
      Option.of(
          "frame",
          Kind.LENGTH_OF_TIME,
          "8s",
          "The length of the periodic Hann window of each transform.");
  private static final Option<Length> HOP =
      Option.of("hop", Kind.LENGTH_OF_TIME, "2s", "The time from one frame to the next.");
  private static final Option<Double> LOW =
      Option.of(
          "low",
          Kind.NUMBER.where("a number from 0", hz -> hz >= 0),
          0.5,
          "The lowest frequency in Hz.");
  private static final Option<Double> HIGH =
      Option.of("high", Kind.POSITIVE, 45, "The highest frequency in Hz.");
  private static final Option<ColorMap> COLORMAP =
      Option.of("colormap", Kind.choice(ColorMap.class), "viridis", "The colours.");
  private static final Option<List<Double>> RANGE =
      Option.optional(
          "range",
          Kind.NUMBER
              .list()
              .where("[lowest, highest] in dB", r -> r.size() == 2 && r.get(0) < r.get(1)),
          "Fixed colour limits in dB re 1 uV^2/Hz. By default the 5th and 95th percentile of each picture.");
  private static final Option<Boolean> ARRAYS =
      Option.of(
          "arrays",
          Kind.FLAG,
          false,
          "Also write the dB matrix (frequencies, rising, x frames) as .npy beside each picture.");

  private static final Option<Boolean> AXES =
      Option.of(
          "axes",
          Kind.FLAG,
          false,
          "Set each picture in a figure of 975 x 600 pixels, with a title, axes and a colour bar.");

  private static final int MOST_FRAME_SAMPLES = 1 << 22;

  @Override
  public StepSpec spec() {
    return StepSpec.of(
        "spectrogram",
        Service.SPECTROGRAM,
        "One PNG for each electrode and window, low frequencies at the bottom. With no windows step"
            + " before it, the whole recording is one window, named full.",
        SIZE,
        FRAME,
        HOP,
        LOW,
        HIGH,
        COLORMAP,
        RANGE,
        ARRAYS,
        AXES);
  }

  @Override
  public void check(Options options) {
    require(options.get(LOW) < options.get(HIGH), "low must be below high");
  }

  @Override
  public boolean isRepeatable() {
    return false;
  }

  @Override
  public Plan plan(Options options, Header input) {
    int[] rows = input.rows(channel -> channel.type().isBiopotential());
    require(rows.length > 0, "there is no EEG, EOG, ECG or EMG channel to draw");
    long frame = options.get(FRAME).samples(input.rateHz());
    long hop = options.get(HOP).samples(input.rateHz());
    require(
        frame >= 2 && hop >= 1,
        "the frame or the hop is too short at %s Hz; lengthen it",
        Numbers.plain(input.rateHz()));
    require(
        frame <= MOST_FRAME_SAMPLES,
        "a frame may have %s samples at most, got %s; shorten it",
        MOST_FRAME_SAMPLES,
        frame);
    List<WindowSet> sets = windows(input, frame, options.get(FRAME));
    Periodogram periodogram = new Periodogram(Taper.hann((int) frame), input.rateHz());
    Span bins = periodogram.binsBetween(options.get(LOW), options.get(HIGH));
    if (bins.length() == 0) {
      throw new SkipException(
          "no frequency from low to high lies below Nyquist ("
              + Numbers.plain(input.rateHz() / 2)
              + " Hz)");
    }
    List<Integer> size = options.get(SIZE);
    Settings settings =
        new Settings(
            rows,
            SafeText.fileNames(IntStream.of(rows).mapToObj(input.labels()::get).toList()),
            IntStream.of(rows).mapToObj(input.channels()::get).map(input::isBad).toList(),
            new BadTime(input),
            input.rateHz(),
            periodogram,
            bins,
            hop,
            size.get(0),
            size.get(size.size() - 1),
            options.get(COLORMAP),
            options.find(RANGE).orElse(List.of()),
            options.get(ARRAYS),
            options.get(AXES));
    return Plan.observing(input, context -> new Spectrograms(settings, sets, context));
  }

  private static List<WindowSet> windows(Header input, long frameSamples, Length frame) {
    if (input.windows().isEmpty()) {
      require(
          !input.isLive() && input.gaps().isEmpty(),
          "needs a windows step before it for a live feed or a recording with gaps");
      if (input.samples() < frameSamples) {
        throw new SkipException("the recording is shorter than one frame of " + frame);
      }
      return List.of(new WindowSet("full", input.samples(), false));
    }
    for (WindowSet set : input.windows()) {
      require(
          set.samples() >= frameSamples,
          "a window of %s is shorter than one frame of %s; set spectrogram.frame and spectrogram.hop",
          set.name(),
          frame);
    }
    return input.windows();
  }
}
