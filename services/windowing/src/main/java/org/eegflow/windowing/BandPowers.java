package org.eegflow.windowing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.eegflow.dsp.internal.Parallel;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Samples;
import org.eegflow.dsp.signal.Span;
import org.eegflow.pipeline.cut.BadTime;
import org.eegflow.pipeline.cut.Batches;
import org.eegflow.pipeline.cut.Cutter;
import org.eegflow.pipeline.cut.Ranges.Range;
import org.eegflow.pipeline.message.Result;
import org.eegflow.pipeline.step.StepContext;
import org.jspecify.annotations.Nullable;

/** Averages the band powers of the ranges that share a number, and publishes them. */
final class BandPowers implements Cutter.Reader {
  private static final int LANES = 8;

  /** A millionth of the finest step of an amplifier; what filters leave of a dead input is less. */
  private static final double NO_SIGNAL = 1e-8;

  /**
   * What is measured.
   *
   * @param spanSamples the length of what one number describes, which may be several pieces
   * @param suffix follows each band's name
   * @param baseline the samples of a piece whose mean is subtracted, or null
   */
  record Setup(
      BandMeter meter,
      int[] rows,
      long spanSamples,
      boolean relative,
      String suffix,
      @Nullable Span baseline) {}

  private final Setup setup;
  private final Header input;
  private final StepContext context;
  private final BadTime bad;
  private final boolean[] badChannels;
  private final int columns;
  private final List<String> names;
  private final List<String> units;

  /** Channels x columns. */
  private final double[] sums;

  private final long[] counts;
  private final boolean wholeRecording;

  BandPowers(Setup setup, boolean wholeRecording, Header input, StepContext context) {
    this.setup = setup;
    this.wholeRecording = wholeRecording;
    this.input = input;
    this.context = context;
    bad = new BadTime(input);
    badChannels = new boolean[setup.rows().length];
    for (int channel = 0; channel < badChannels.length; channel++) {
      badChannels[channel] = input.isBad(input.channels().get(setup.rows()[channel]));
    }
    columns = setup.meter().columns();
    names = setup.meter().names().stream().map(name -> name + setup.suffix()).toList();
    units =
        Arrays.stream(setup.rows())
            .mapToObj(
                row -> setup.relative() ? Batches.SHARE : input.channels().get(row).unit() + "^2")
            .toList();
    sums = context.state().doubles(setup.suffix() + ".sums", setup.rows().length * columns);
    counts = context.state().longs(setup.suffix() + ".counts", setup.rows().length);
  }

  @Override
  public void read(List<Range> whole, Samples samples) {
    double[][] powers = measure(whole, samples);
    for (int index = 0; index < whole.size(); index++) {
      Range range = whole.get(index);
      if (range.opens()) {
        Arrays.fill(sums, 0);
        Arrays.fill(counts, 0);
      }
      // A piece that is all of its span counts if any of it is good, and the span says how much.
      Span piece = new Span(range.start(), range.start() + setup.meter().samples());
      if ((range.opens() && range.closes()) ? bad.share(piece) < 1 : !bad.touches(piece)) {
        for (int channel = 0; channel < counts.length; channel++) {
          add(channel, powers[index * counts.length + channel]);
        }
      }
      if (range.closes()) {
        publish(range.number(), context.secondsAt(range.end()), range.end());
      }
    }
  }

  /** One row for each channel of each range. A row's result does not depend on its neighbours. */
  private double[][] measure(List<Range> whole, Samples samples) {
    int channels = setup.rows().length;
    int length = setup.meter().samples();
    double[][] powers = new double[whole.size() * channels][];
    Parallel.forEach(
        (powers.length + LANES - 1) / LANES,
        (long) powers.length * length,
        group -> {
          int first = group * LANES;
          float[][] pieces = new float[Math.min(LANES, powers.length - first)][length];
          for (int i = 0; i < pieces.length; i++) {
            samples.copy(
                setup.rows()[(first + i) % channels],
                whole.get((first + i) / channels).start(),
                pieces[i],
                length);
            EpochShape.subtractBaseline(pieces[i], setup.baseline());
          }
          double[][] measured =
              setup
                  .meter()
                  .measure(
                      pieces,
                      (piece, segment) -> {
                        long start = whole.get((first + piece) / channels).start();
                        return bad.touches(
                            new Span(start + segment.start(), start + segment.end()));
                      });
          for (int i = 0; i < pieces.length; i++) {
            powers[first + i] = measured[i];
            if (badChannels[(first + i) % channels] || isStill(pieces[i])) {
              Arrays.fill(measured[i], Double.NaN);
            }
          }
        });
    return powers;
  }

  private static boolean isStill(float[] piece) {
    for (float value : piece) {
      if (Math.abs(value - piece[0]) > NO_SIGNAL) {
        return false;
      }
    }
    return true;
  }

  /** A piece with nothing to measure, or with a missing sample, does not count. */
  private void add(int channel, double[] powers) {
    if (Double.isFinite(powers[0])) {
      counts[channel]++;
      for (int column = 0; column < columns; column++) {
        sums[channel * columns + column] += powers[column];
      }
    }
  }

  @Override
  public void finish() {
    if (wholeRecording) {
      publish(0, 0, input.samples());
    }
  }

  private void publish(long number, double seconds, long end) {
    List<Result.Metric> metrics = new ArrayList<>();
    for (int band = 0; band < names.size(); band++) {
      for (int channel = 0; channel < counts.length; channel++) {
        double whole =
            setup.relative() ? sums[(channel + 1) * columns - 1] : (double) counts[channel];
        String label = input.channels().get(setup.rows()[channel]).label();
        metrics.add(
            new Result.Metric(
                names.get(band),
                number,
                seconds,
                label,
                Batches.rounded(sums[channel * columns + band] / whole),
                units.get(channel)));
      }
    }
    addBadShares(number, seconds, bad.share(new Span(end - setup.spanSamples(), end)), metrics);
    Batches.publish(metrics, context);
  }

  /** One for the span, and one for each channel that is worse off than the others. */
  private void addBadShares(
      long number, double seconds, double badTime, List<Result.Metric> metrics) {
    double[] shares = new double[counts.length];
    Arrays.setAll(shares, c -> badChannels[c] || (counts[c] == 0 && badTime == 0) ? 1 : badTime);
    if (input.badSegments().isEmpty() && Arrays.stream(shares).allMatch(share -> share == 0)) {
      return;
    }
    String name = BadTime.SHARE + setup.suffix();
    double common = Arrays.stream(shares).min().orElseThrow();
    metrics.add(
        new Result.Metric(name, number, seconds, "", Batches.rounded(common), Batches.SHARE));
    for (int channel = 0; channel < shares.length; channel++) {
      if (shares[channel] > common) {
        String label = input.channels().get(setup.rows()[channel]).label();
        metrics.add(
            new Result.Metric(name, number, seconds, label, shares[channel], Batches.SHARE));
      }
    }
  }
}
