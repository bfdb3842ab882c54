package org.eegflow.windowing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.eegflow.dsp.internal.Parallel;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Samples;
import org.eegflow.dsp.signal.Span;
import org.eegflow.pipeline.cut.Batches;
import org.eegflow.pipeline.cut.Cutter;
import org.eegflow.pipeline.cut.Ranges.Range;
import org.eegflow.pipeline.message.Result;
import org.eegflow.pipeline.step.StepContext;
import org.jspecify.annotations.Nullable;

/** Averages the band powers of the ranges that share a number, and publishes them. */
final class BandPowers implements Cutter.Reader {
  private static final int LANES = 8;

  /**
   * What is measured.
   *
   * @param suffix follows each band's name
   * @param baseline the samples of a piece whose mean is subtracted, or null
   */
  record Setup(
      BandMeter meter, int[] rows, boolean relative, String suffix, @Nullable Span baseline) {}

  private final Setup setup;
  private final Header input;
  private final StepContext context;
  private final BadSpans bad;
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
    bad = new BadSpans(input);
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
      boolean alone = range.opens() && range.closes();
      if (alone
          || bad.reasonAt(new Span(range.start(), range.start() + setup.meter().samples()))
              .isEmpty()) {
        for (int channel = 0; channel < counts.length; channel++) {
          add(channel, powers[index * counts.length + channel]);
        }
      }
      if (range.closes()) {
        publish(range.number(), context.secondsAt(range.end()));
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
          System.arraycopy(setup.meter().measure(pieces), 0, powers, first, pieces.length);
        });
    return powers;
  }

  /** A piece with a missing sample does not count. */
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
      publish(0, 0);
    }
  }

  private void publish(long number, double seconds) {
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
    Batches.publish(metrics, context);
  }
}
