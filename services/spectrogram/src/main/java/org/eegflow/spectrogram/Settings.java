package org.eegflow.spectrogram;

import java.util.List;
import org.eegflow.dsp.signal.Span;
import org.eegflow.dsp.spectrum.Periodogram;
import org.eegflow.pipeline.cut.BadTime;
import org.eegflow.plots.ColorMap;

/**
 * The spectrogram step's options, resolved for one signal.
 *
 * @param rows the rows to draw
 * @param names their labels, safe for file names
 * @param badRows for each of them, whether its channel is bad
 * @param bins the frequencies to draw
 * @param rangeDb the fixed colour limits, or empty
 */
record Settings(
    int[] rows,
    List<String> names,
    List<Boolean> badRows,
    BadTime badTime,
    double rateHz,
    Periodogram periodogram,
    Span bins,
    long hopSamples,
    int width,
    int height,
    ColorMap colors,
    List<Double> rangeDb,
    boolean arrays,
    boolean axes) {

  int frameSamples() {
    return periodogram.length();
  }

  double lowHz() {
    return periodogram.hz((int) bins.start());
  }

  double highHz() {
    return periodogram.hz((int) bins.end() - 1);
  }
}
