package org.eegflow.pipeline.preview;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.ChannelType;
import org.eegflow.dsp.signal.Header;
import org.eegflow.dsp.signal.Span;
import org.eegflow.dsp.spectrum.Periodogram;
import org.eegflow.dsp.spectrum.Taper;
import org.eegflow.pipeline.Json;
import org.eegflow.pipeline.state.BlockQueue;
import org.jspecify.annotations.Nullable;

/** Welch's estimate from up to four Hann segments of 2 s in each excerpt. */
final class MeanSpectrum {
  private static final double SEGMENT_SECONDS = 2;
  private static final double HIGHEST_HZ = 125;
  private static final int SEGMENTS_AN_EXCERPT = 4;
  private static final int SHORTEST = 16;
  private static final int ROWS_AT_ONCE = 2;

  private final double rateHz;
  private final int length;
  private final int bins;

  /** A block for each excerpt: for each channel, the summed densities, and at 0 Hz their count. */
  private final BlockQueue sums;

  private @Nullable Periodogram periodogram;

  MeanSpectrum(Header header, BlockQueue sums) {
    this.sums = sums;
    rateHz = header.rateHz();
    long wanted = header.hasRate() ? Math.round(SEGMENT_SECONDS * rateHz) : 0;
    length = (int) Math.min(1 << 17, Math.min(wanted, header.samples()));
    bins = 1 + Math.min((length - 1) / 2, (int) (HIGHEST_HZ * length / rateHz));
  }

  void add(float[][] excerpt) {
    if (length < SHORTEST || excerpt[0].length < length) {
      return;
    }
    if (periodogram == null) {
      periodogram = new Periodogram(Taper.hann(length), rateHz);
    }
    int segments = Math.min(SEGMENTS_AN_EXCERPT, excerpt[0].length / length);
    float[][] block = new float[excerpt.length][bins];
    for (int row = 0; row < excerpt.length; row += ROWS_AT_ONCE) {
      add(excerpt, row, segments, periodogram, block);
    }
    sums.add(block);
  }

  private void add(
      float[][] excerpt, int first, int segments, Periodogram periodogram, float[][] block) {
    float[][] pieces = new float[Math.min(ROWS_AT_ONCE, excerpt.length - first) * segments][];
    for (int i = 0; i < pieces.length; i++) {
      float[] row = excerpt[first + i / segments];
      pieces[i] = centred(row, i % segments * (row.length / segments));
    }
    double[][] densities = periodogram.densities(pieces, List.of(), new Span(0, bins));
    for (int i = 0; i < pieces.length; i++) {
      if (Double.isFinite(densities[i][0])) {
        addDensity(densities[i], block[first + i / segments]);
      }
    }
  }

  private static void addDensity(double[] density, float[] sum) {
    sum[0]++;
    for (int bin = 1; bin < sum.length; bin++) {
      sum[bin] += (float) density[bin];
    }
  }

  /** The quartiles over the EEG channels (or all, if there are none) in dB; null without any. */
  @Nullable Object toTree(List<Channel> channels) {
    boolean anyEeg = channels.stream().anyMatch(channel -> channel.type() == ChannelType.EEG);
    List<double[]> means =
        IntStream.range(0, channels.size())
            .filter(row -> !anyEeg || channels.get(row).type() == ChannelType.EEG)
            .mapToObj(this::total)
            .filter(total -> Arrays.stream(total).skip(1).anyMatch(power -> power > 0))
            .toList();
    if (means.isEmpty()) {
      return null;
    }
    double[][] quartiles = new double[3][bins - 1];
    double[] powers = new double[means.size()];
    for (int bin = 1; bin < bins; bin++) {
      for (int i = 0; i < powers.length; i++) {
        powers[i] = means.get(i)[bin] / means.get(i)[0];
      }
      Arrays.sort(powers);
      for (int q = 0; q < 3; q++) {
        double power = powers[(q + 1) * powers.length / 4];
        quartiles[q][bin - 1] = Math.rint(100 * StrictMath.log10(power)) / 10;
      }
    }
    return Json.object(
        "binHz", binHz(), "low", quartiles[0], "median", quartiles[1], "high", quartiles[2]);
  }

  double binHz() {
    return rateHz / length;
  }

  /** A channel's densities, summed over the segments; at 0 Hz, how many those are. */
  double[] total(int row) {
    double[] total = new double[bins];
    for (int index = 0; index < sums.size(); index++) {
      float[] sum = sums.get(index)[row];
      for (int bin = 0; bin < bins; bin++) {
        total[bin] += sum[bin];
      }
    }
    return total;
  }

  /** A segment without its mean. */
  private float[] centred(float[] row, int from) {
    double sum = 0;
    for (int i = 0; i < length; i++) {
      sum += row[from + i];
    }
    float mean = (float) (sum / length);
    float[] segment = new float[length];
    for (int i = 0; i < length; i++) {
      segment[i] = row[from + i] - mean;
    }
    return segment;
  }
}
