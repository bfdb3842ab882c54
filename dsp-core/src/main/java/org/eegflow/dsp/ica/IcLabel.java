package org.eegflow.dsp.ica;

import static org.eegflow.dsp.internal.Checks.require;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.eegflow.dsp.signal.Channel;

/**
 * Labels components with the ICLabel network (Pion-Tonachini, Kreutz-Delgado and Makeig 2019,
 * doi:10.1016/j.neuroimage.2019.05.026), fed as mne-icalabel feeds its ONNX file.
 */
public final class IcLabel {
  /** Each map is shown as it is, negated, mirrored, and both; the network averages the four. */
  private static final int VIEWS = 4;

  private IcLabel() {}

  /**
   * Every channel needs a position. The components should be those of data at 1 to 100 Hz, in uV.
   */
  public static List<Verdict> classify(
      Components components, List<Channel> channels, IcLabelRuntime runtime, byte[] model) {
    IcLabelFeatures features = IcLabelFeatures.of(components, channels);
    float[][] output =
        runtime.run(
            model,
            mapViews(features.maps()),
            repeated(features.spectra()),
            repeated(features.autocorrelations()));
    int classes = Source.values().length;
    require(
        output.length == components.count() && output[0].length == classes,
        "it gives %s x %s values, where ICLabel gives %s x %s",
        output.length,
        output.length == 0 ? 0 : output[0].length,
        components.count(),
        classes);
    List<Verdict> verdicts = new ArrayList<>();
    for (float[] row : output) {
      double[] scores = IntStream.range(0, classes).mapToDouble(i -> row[i]).toArray();
      require(
          Arrays.stream(scores).allMatch(p -> p >= 0)
              && Math.abs(Arrays.stream(scores).sum() - 1) < 0.01,
          "its output is not probabilities: %s",
          Arrays.toString(row));
      verdicts.add(
          new Verdict(
              scores,
              List.of("ICLabel's probabilities for its map, spectrum and autocorrelation")));
    }
    return verdicts;
  }

  private static float[] mapViews(double[][] maps) {
    int side = IcLabelFeatures.SIDE;
    float[] views = new float[VIEWS * maps.length * side * side];
    int at = 0;
    for (int view = 0; view < VIEWS; view++) {
      for (double[] map : maps) {
        for (int i = 0; i < map.length; i++) {
          double value = map[view < 2 ? i : i - i % side + side - 1 - i % side];
          views[at++] = (float) (view % 2 == 0 ? value : -value);
        }
      }
    }
    return views;
  }

  private static float[] repeated(double[][] rows) {
    int length = rows[0].length;
    float[] views = new float[VIEWS * rows.length * length];
    for (int i = 0; i < views.length; i++) {
      views[i] = (float) rows[i / length % rows.length][i % length];
    }
    return views;
  }
}
