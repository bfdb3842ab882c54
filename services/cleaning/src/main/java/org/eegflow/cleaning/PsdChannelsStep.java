package org.eegflow.cleaning;

import static org.eegflow.cleaning.Workpiece.text;
import static org.eegflow.dsp.internal.Checks.require;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.eegflow.dsp.clean.ChannelLevels;
import org.eegflow.dsp.internal.Quantiles;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.Header;
import org.eegflow.pipeline.step.Kind;
import org.eegflow.pipeline.step.Option;
import org.eegflow.pipeline.step.Options;
import org.eegflow.pipeline.step.Service;
import org.eegflow.pipeline.step.StepSpec;

/** The {@code psd-channels} step. */
public final class PsdChannelsStep extends CleaningStep {
  /** Neighbours of the recording reference are quiet too, but by less than this. */
  private static final double FAR_DB = 20;

  /** Channels that agree more closely than this would turn any trifle into an outlier. */
  private static final double LEAST_SD_DB = 0.5;

  private static final Option<Double> LOW =
      Option.of("low", Kind.POSITIVE, 1, "The band's lower edge in Hz.");
  private static final Option<Double> HIGH =
      Option.of("high", Kind.POSITIVE, 45, "Its upper edge in Hz.");
  private static final Option<Double> THRESHOLD =
      Option.of(
          "threshold",
          Kind.POSITIVE,
          5,
          "Robust standard deviations from the median channel. A low channel must also be 20 dB"
              + " under it.");

  @Override
  public StepSpec spec() {
    return StepSpec.of(
        "psd-channels",
        Service.CLEANING,
        "Marks the channels whose spectrum lies far above or below the others'.",
        LOW,
        HIGH,
        THRESHOLD,
        Overrule.BAD,
        Overrule.KEEP);
  }

  @Override
  public void check(Options options) {
    require(options.get(LOW) < options.get(HIGH), "low must be below high");
  }

  @Override
  Header expected(Options options, Header input) {
    var unused = new Overrule(options, input);
    return input;
  }

  @Override
  boolean changesSamples() {
    return false;
  }

  @Override
  long workingBytes(Options options, Header input) {
    return scratchBytes(input, 1);
  }

  @Override
  void clean(Options options, Workpiece work) {
    Overrule overrule = new Overrule(options, work.header());
    overrule.apply(work);
    work.requireGoodChannels();
    ChannelLevels.decibels(
            work.goodRows(), work.rateHz(), work.goodSpans(), options.get(LOW), options.get(HIGH))
        .ifPresentOrElse(
            levels -> judge(levels, options.get(THRESHOLD), overrule, work),
            () ->
                work.leftOut(
                    "the spectra are not compared: that needs 2 s of good signal in one piece,"
                        + " and a band below Nyquist"));
    work.requireGoodChannels();
  }

  private static void judge(double[] levels, double threshold, Overrule overrule, Workpiece work) {
    List<Channel> channels = work.goodChannels();
    double[] heard = Arrays.stream(levels).filter(db -> db > ChannelLevels.SILENT_DB).toArray();
    double median = Quantiles.median(heard);
    double deviation = Math.max(LEAST_SD_DB, Quantiles.MAD_TO_SD * Quantiles.mad(heard));
    boolean few = heard.length < FEW_CHANNELS;
    if (few) {
      work.leftOut(
          text(
              "%d channels are too few to tell their spread, so only a flat one or one %.0f dB"
                  + " from the median is marked",
              heard.length, FAR_DB));
    }
    double above = few ? FAR_DB : threshold * deviation;
    double below = Math.max(FAR_DB, above);
    if (heard.length > 0) {
      work.info(
          "spectra-compared",
          text(
              "The median channel is at %.1f dB; good ones lie from %.1f to %.1f dB",
              median, median - below, median + above),
          Map.of(
              "medianDb", text("%.2f", median),
              "lowestDb", text("%.2f", median - below),
              "highestDb", text("%.2f", median + above)));
    }
    for (int i = 0; i < levels.length; i++) {
      double off = levels[i] - median;
      if (overrule.keeps(channels.get(i))) {
        continue;
      }
      if (levels[i] <= ChannelLevels.SILENT_DB) {
        work.markChannel(channels.get(i).label(), "flat");
      } else if (heard.length > 2 && (off > above || off < -below)) {
        work.markChannel(
            channels.get(i).label(),
            text("spectrum %.0f dB %s the median", Math.abs(off), off > 0 ? "above" : "below"));
      }
    }
  }
}
