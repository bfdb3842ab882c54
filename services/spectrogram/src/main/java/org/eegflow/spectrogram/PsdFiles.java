package org.eegflow.spectrogram;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.eegflow.dsp.internal.Numbers;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.pipeline.message.Result;
import org.eegflow.pipeline.step.StepContext;
import org.eegflow.plots.Axis;
import org.eegflow.plots.LinePlot;

/** The table and the plot of the {@code psd} step. */
final class PsdFiles {
  /** The plot ends this far below its peak, so that a notch does not flatten the rest. */
  private static final double DEPTH_DB = 100;

  private final Channel channel;
  private final double[] hz;
  private final double[] before;
  private final double[] after;

  PsdFiles(Channel channel, Optional<Spectrum> raw, Spectrum processed) {
    this.channel = channel;
    double highestHz = Math.max(processed.highestHz(), raw.map(Spectrum::highestHz).orElse(0.0));
    hz =
        IntStream.rangeClosed(0, (int) (highestHz / processed.stepHz() + 1e-6))
            .mapToDouble(bin -> bin * processed.stepHz())
            .toArray();
    before =
        Arrays.stream(hz)
            .map(at -> raw.map(spectrum -> spectrum.at(at)).orElse(Double.NaN))
            .toArray();
    after = Arrays.stream(hz).map(processed::at).toArray();
  }

  void publish(StepContext context) {
    String stem = context.fileStem();
    context.publish(new Result.Attachment(stem + ".csv", table().getBytes(UTF_8)));
    context.publish(new Result.Attachment(stem + ".png", plot()));
    context.info(
        "psd-drawn",
        "the power density of "
            + channel.label()
            + " is in "
            + stem
            + ".png and "
            + stem
            + ".csv, in "
            + channel.unit()
            + "^2/Hz");
  }

  private String table() {
    StringBuilder text = new StringBuilder("frequency,before,after\n");
    for (int i = 0; i < hz.length; i++) {
      text.append(Numbers.plain(hz[i]))
          .append(',')
          .append(cell(before[i]))
          .append(',')
          .append(cell(after[i]))
          .append('\n');
    }
    return text.toString();
  }

  private static String cell(double value) {
    return Double.isNaN(value) ? "" : String.format(Locale.ROOT, "%.7g", value);
  }

  private byte[] plot() {
    List<LinePlot.Line> lines = new ArrayList<>();
    if (!Double.isNaN(before[0])) {
      lines.add(new LinePlot.Line("Before", 1, hz, decibels(before)));
    }
    lines.add(new LinePlot.Line("After", 0, hz, decibels(after)));
    double[] all =
        lines.stream()
            .flatMapToDouble(line -> Arrays.stream(line.y()))
            .filter(Double::isFinite)
            .toArray();
    double floor = Arrays.stream(all).max().orElse(0) - DEPTH_DB;
    String unit = channel.unit().equals(Channel.MICROVOLTS) ? "µV" : channel.unit();
    return new LinePlot(
            "Power spectral density of " + channel.label(),
            new Axis("Frequency (Hz)", 0, hz[hz.length - 1]),
            Axis.around(
                "Power density (dB re 1 " + unit + "²/Hz)",
                Arrays.stream(all).map(db -> Math.max(db, floor))),
            List.copyOf(lines))
        .png();
  }

  private static double[] decibels(double[] density) {
    return Arrays.stream(density)
        .map(value -> 10 * StrictMath.log10(Math.max(value, 1e-20)))
        .toArray();
  }
}
